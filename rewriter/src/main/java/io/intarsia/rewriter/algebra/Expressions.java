package io.intarsia.rewriter.algebra;

import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.sql.function.ScalarFunction.Volatility;
import io.intarsia.sql.type.SqlType;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Builds, searches and rewrites expressions. */
public final class Expressions {
    private Expressions() {}

    public static Expression and(Expression... operands) {
        return and(List.of(operands));
    }

    /** A flat conjunction, without operands that cannot change it. */
    public static Expression and(Collection<? extends Expression> operands) {
        List<Expression> flat = operands.stream()
                .flatMap(operand -> conjuncts(operand).stream())
                .toList();
        if (flat.contains(Literal.FALSE)) {
            return Literal.FALSE;
        }
        return flat.isEmpty() ? Literal.TRUE : flat.size() == 1 ? flat.get(0) : new And(flat);
    }

    /** A flat disjunction, without operands that cannot change it. */
    public static Expression or(Collection<? extends Expression> operands) {
        List<Expression> flat = operands.stream()
                .flatMap(operand -> disjuncts(operand).stream())
                .toList();
        if (flat.contains(Literal.TRUE)) {
            return Literal.TRUE;
        }
        return flat.isEmpty() ? Literal.FALSE : flat.size() == 1 ? flat.get(0) : new Or(flat);
    }

    public static Expression equal(Expression left, Expression right) {
        return new Comparison(ComparisonOperator.EQUAL, left, right);
    }

    /** {@code condition IS TRUE}. */
    public static Expression isTrue(Expression condition) {
        return new Expression.Coalesce(List.of(condition, Literal.FALSE), SqlType.BOOLEAN);
    }

    /** A site types a column by its value, so there a narrower integer cannot stand for a wider one. */
    static Expression asValueOf(Column column, Expression value) {
        boolean narrower = value.type().isInteger()
                && column.type().isInteger()
                && value.type().kind() != column.type().kind();
        return narrower ? new Expression.Cast(value, column.type(), false) : value;
    }

    public static List<Expression> conjuncts(Expression condition) {
        return condition instanceof And and
                ? and.operands()
                : condition.equals(Literal.TRUE) ? List.of() : List.of(condition);
    }

    public static List<Expression> disjuncts(Expression condition) {
        return condition instanceof Or or
                ? or.operands()
                : condition.equals(Literal.FALSE) ? List.of() : List.of(condition);
    }

    /** Whether the test holds for a node of the expression, outside its nested queries. */
    public static boolean anyNode(Expression expression, Predicate<Expression> test) {
        if (test.test(expression)) {
            return true;
        }
        for (Expression operand : expression.operands()) {
            if (anyNode(operand, test)) {
                return true;
            }
        }
        return false;
    }

    public static boolean hasQuery(Expression expression) {
        return anyNode(expression, NestedQuery.class::isInstance);
    }

    /** Whether evaluating the expression twice for one row may give two values. */
    public static boolean isVolatile(Expression expression) {
        return anyNode(
                expression,
                node -> (node instanceof Call call && call.function().volatility() == Volatility.VOLATILE)
                        || (node instanceof NestedQuery nested && Relations.isVolatile(nested.query())));
    }

    /** The columns that an expression reads, those that its nested queries take from outside included. */
    public static Set<Column> columns(Expression expression) {
        Set<Column> found = new LinkedHashSet<>();
        addColumns(expression, found);
        return found;
    }

    static void addColumns(Expression expression, Set<Column> found) {
        if (expression instanceof Column column) {
            found.add(column);
        } else if (expression instanceof NestedQuery nested) {
            found.addAll(Relations.outerColumns(nested.query()));
        }
        for (Expression operand : expression.operands()) {
            addColumns(operand, found);
        }
    }

    /** Replaces columns, also where a nested query takes them from outside. */
    public static Expression substitute(Expression expression, Map<Column, ? extends Expression> replacements) {
        if (expression instanceof Column column) {
            Expression replacement = replacements.get(column);
            return replacement == null ? column : replacement;
        }
        Expression result = expression.map(operand -> substitute(operand, replacements));
        return expression instanceof NestedQuery && result instanceof NestedQuery nested
                ? nested.withQuery(Relations.substitute(nested.query(), replacements))
                : result;
    }

    /** Replaces each outermost nested query. */
    public static Expression mapQueries(Expression expression, UnaryOperator<Relation> replacement) {
        Expression result = expression.map(operand -> mapQueries(operand, replacement));
        return expression instanceof NestedQuery && result instanceof NestedQuery nested
                ? nested.withQuery(replacement.apply(nested.query()))
                : result;
    }
}

package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Equivalences and implications of three-valued logic. */
public final class PredicateLogic {
    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*");
    private static final Set<String> TOTAL_FUNCTIONS =
            Set.of("||", "lower", "upper", "length", "concat", "nullif", "greatest", "least");

    private static final int LONGEST_LIST = 100;

    private PredicateLogic() {}

    /** Moves NOT inwards and what every branch of an OR shares outwards, which brings hidden conjuncts to light. */
    static Expression normalize(Expression condition) {
        if (condition instanceof Not not) {
            return negate(not.operand());
        }
        if (condition instanceof And) {
            return condition.map(PredicateLogic::normalize);
        }
        if (condition instanceof InList list) {
            return asArray(list);
        }
        return condition instanceof Or ? factor(condition.map(PredicateLogic::normalize)) : condition;
    }

    private static Expression negate(Expression condition) {
        if (condition instanceof Not not) {
            return normalize(not.operand());
        }
        if (condition instanceof And || condition instanceof Or) {
            List<Expression> negated =
                    condition.operands().stream().map(PredicateLogic::negate).toList();
            return condition instanceof And ? factor(Expressions.or(negated)) : Expressions.and(negated);
        }
        return condition instanceof Comparison comparison
                        && !Types.isOpaque(comparison.left().type())
                ? new Comparison(comparison.relationship().negated(), comparison.left(), comparison.right())
                : new Not(normalize(condition));
    }

    /** A long list of constants goes to a site as one parameter, and costs the planner no more than one. */
    private static Expression asArray(InList list) {
        SqlType type = list.operand().type().isInteger()
                ? SqlType.BIGINT
                : list.operand().type().withoutModifiers();
        boolean fits = list.candidates().size() > LONGEST_LIST
                && type.element() == null
                && !Types.isOpaque(type)
                && list.candidates().stream()
                        .allMatch(candidate -> ConstantEvaluator.isConstant(candidate)
                                && DomainAnalysis.alike(candidate.type(), type));
        if (!fits) {
            return list;
        }
        Expression array = list.candidates().stream().allMatch(Literal.class::isInstance)
                ? new Literal(
                        list.candidates().stream()
                                .map(candidate -> ((Literal) candidate).value())
                                .toList(),
                        type.array())
                : CallBuilder.array(list.candidates(), type);
        return new AnyElement(ComparisonOperator.EQUAL, list.operand(), array);
    }

    private static Expression factor(Expression condition) {
        if (!(condition instanceof Or or)) {
            return condition;
        }
        List<Expression> common =
                new ArrayList<>(Expressions.conjuncts(or.operands().get(0)));
        common.removeIf(Expressions::isVolatile);
        or.operands().forEach(branch -> common.retainAll(Expressions.conjuncts(branch)));
        Expression rest = or.map(branch -> Expressions.and(Expressions.conjuncts(branch).stream()
                .filter(conjunct -> !common.contains(conjunct))
                .toList()));
        return Expressions.and(Expressions.and(common), rest);
    }

    /** What a condition implies about the conjuncts that pass the test; the literal true if nothing. */
    static Expression implied(Expression condition, Predicate<Expression> wanted) {
        if (wanted.test(condition)) {
            return condition;
        }
        return condition instanceof And || condition instanceof Or
                ? condition.map(operand -> implied(operand, wanted))
                : Literal.TRUE;
    }

    /** Whether the condition cannot be true when all of these columns are null. */
    static boolean rejectsNulls(Expression condition, Set<Column> columns) {
        if (condition instanceof And) {
            return condition.operands().stream().anyMatch(operand -> rejectsNulls(operand, columns));
        }
        if (condition instanceof Or) {
            return condition.operands().stream().allMatch(operand -> rejectsNulls(operand, columns));
        }
        if (condition instanceof Not not && not.operand() instanceof IsNull isNull) {
            return isNull(isNull.operand(), columns);
        }
        return condition instanceof AnyElement any
                ? any.relationship().strict() && isNull(any.operand(), columns)
                : isNull(condition, columns);
    }

    private static boolean isNull(Expression expression, Set<Column> nulls) {
        if (expression instanceof InList list) {
            return isNull(list.operand(), nulls);
        }
        boolean strict = expression instanceof Cast
                || expression instanceof Not
                || (expression instanceof Call call && call.function().strict())
                || (expression instanceof Comparison comparison
                        && comparison.relationship().strict());
        return strict
                ? expression.operands().stream().anyMatch(operand -> isNull(operand, nulls))
                : expression instanceof Column column && nulls.contains(column);
    }

    /** Whether some row might make the expression fail, so that it must not see rows that the query leaves out. */
    public static boolean canFail(Expression expression) {
        return Expressions.anyNode(
                expression,
                node -> node instanceof NestedQuery
                        || (node instanceof Cast
                                && DomainAnalysis.uncast(node).equals(node)
                                && !Expressions.columns(node).isEmpty())
                        || (node instanceof Call call && !isTotal(call)));
    }

    private static boolean isTotal(Call call) {
        String name = call.function().name();
        return (ARITHMETIC.contains(name) && call.type().kind() == SqlType.Kind.NUMERIC)
                || (TOTAL_FUNCTIONS.contains(name)
                        && call.type().element() == null
                        && call.function().runsInDriver());
    }
}

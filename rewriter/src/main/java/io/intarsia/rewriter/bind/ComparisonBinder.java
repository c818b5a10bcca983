package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Binds binary operators, the comparison of rows, BETWEEN and the IS tests. */
final class ComparisonBinder {
    /** The order of rows is decided by conditions that nest once for each field. */
    private static final int MAX_ORDERED_FIELDS = 100;

    private final NameScope scope;
    private final OperatorResolver operators;

    ComparisonBinder(NameScope scope) {
        this.scope = scope;
        this.operators = new OperatorResolver(scope);
    }

    /** Refuses an operand that PostgreSQL evaluates once and the algebra would evaluate again. */
    static void requireRepeatable(Expression operand, String construct) {
        if (Expressions.isVolatile(operand)) {
            throw SqlError.unsupported(
                    "a volatile operand of " + construct + ", unless a subquery in FROM computes it,");
        }
    }

    static Expression negatedIf(boolean negated, Expression condition) {
        return negated ? new Condition.Not(condition) : condition;
    }

    Expression infix(String operator, Term left, Term right) {
        if (left instanceof Term.RowConstructor first) {
            if (right instanceof Term.RowConstructor second) {
                return rows(operator, () -> scope.fields(first.fields()), () -> scope.fields(second.fields()));
            }
            if (right instanceof Term.ScalarQuery query) {
                return rows(
                        operator,
                        () -> scope.fields(first.fields()),
                        () -> new SubqueryBinder(scope).row(query.query()));
            }
        }
        return operators.binary(operator, scope.bind(left), scope.bind(right));
    }

    /** Compares two rows, each of which is bound anew when it is asked for. */
    Expression rows(String operator, Supplier<List<Expression>> left, Supplier<List<Expression>> right) {
        List<Expression> pairs = pairs(
                left.get(),
                right.get(),
                (first, second) ->
                        TypeCoercions.condition(operators.binary(operator, first, second), "a row comparison"));
        if (pairs.isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot compare rows of zero length");
        }

        if (pairs.size() == 1 || operator.equals("=")) {
            return Expressions.and(pairs);
        }
        if (operator.equals("<>")) {
            return Expressions.or(pairs);
        }
        if (OperatorResolver.relationship(operator).isEmpty() || pairs.size() > MAX_ORDERED_FIELDS) {
            throw SqlError.unsupported("the comparison of rows of " + pairs.size() + " fields by " + operator);
        }
        String strict = operator.substring(0, 1);
        List<Expression> beyond =
                pairs(left.get(), right.get(), (first, second) -> operators.binary(strict, first, second));
        List<Expression> reached =
                pairs(left.get(), right.get(), (first, second) -> operators.binary(strict + "=", first, second));
        // a <= c AND (a < c OR ...) keeps a plain bound on the first field, for pruning and for indexes.
        Expression result = pairs.get(pairs.size() - 1);
        for (int index = pairs.size() - 2; index >= 0; index--) {
            requireRepeatable(beyond.get(index), "a row comparison");
            result = Expressions.and(reached.get(index), Expressions.or(List.of(beyond.get(index), result)));
        }
        return result;
    }

    /** PostgreSQL, too, writes BETWEEN out and evaluates the operand for each bound. */
    Expression between(Term.Between test) {
        Expression within = between(test, test.low(), test.high());
        if (!test.symmetric()) {
            return within;
        }
        List<Expression> either = List.of(within, between(test, test.high(), test.low()));
        return test.negated() ? Expressions.and(either) : Expressions.or(either);
    }

    private Expression between(Term.Between test, Term low, Term high) {
        return test.negated()
                ? Expressions.or(List.of(infix("<", test.operand(), low), infix(">", test.operand(), high)))
                : Expressions.and(infix(">=", test.operand(), low), infix("<=", test.operand(), high));
    }

    Expression is(Term.Is test) {
        if (test.tested() == Term.Tested.NULL) {
            List<Expression> values = test.operand() instanceof Term.RowConstructor row
                    ? scope.fields(row.fields())
                    : ColumnResolver.wholeRow(scope, test.operand())
                            .map(RangeVariable::values)
                            .orElseGet(() -> List.of(TypeCoercions.resolved(scope.bind(test.operand()))));
            return Expressions.and(values.stream()
                    .map(value -> negatedIf(test.negated(), new Condition.IsNull(value)))
                    .toList());
        }
        Expression value = TypeCoercions.condition(scope.bind(test.operand()), "IS " + test.tested());
        return negatedIf(
                test.negated(),
                test.tested() == Term.Tested.UNKNOWN
                        ? new Condition.IsNull(value)
                        : Expressions.isTrue(negatedIf(test.tested() == Term.Tested.FALSE, value)));
    }

    Expression distinct(Term.DistinctFrom test) {
        Optional<List<Expression>> left = RowValue.of(test.left(), scope).map(RowValue::compared);
        Optional<List<Expression>> right =
                left.flatMap(row -> RowValue.of(test.right(), scope)).map(RowValue::compared);
        ComparisonOperator relationship =
                test.negated() ? ComparisonOperator.NOT_DISTINCT : ComparisonOperator.DISTINCT;
        if (left.isPresent() && right.isPresent()) {
            List<Expression> pairs =
                    pairs(left.get(), right.get(), (first, second) -> distinct(relationship, first, second));
            return test.negated() ? Expressions.and(pairs) : Expressions.or(pairs);
        }
        if (test.left() instanceof Term.NullConstant || test.right() instanceof Term.NullConstant) {
            Term other = test.left() instanceof Term.NullConstant ? test.right() : test.left();
            return negatedIf(!test.negated(), new Condition.IsNull(TypeCoercions.resolved(scope.bind(other))));
        }
        return distinct(relationship, scope.bind(test.left()), scope.bind(test.right()));
    }

    private Expression distinct(ComparisonOperator relationship, Expression left, Expression right) {
        return CallBuilder.compare(relationship, left, right).orElseGet(() -> {
            // Only a site knows this equality, and the types to which it converts its operands.
            List<Expression> operands = operators.binary("=", left, right).operands();
            return CallBuilder.compare(relationship, operands.get(0), operands.get(1))
                    .orElseThrow(() -> SqlError.unsupported("IS DISTINCT FROM between " + Types.baseName(left.type())
                            + " and " + Types.baseName(right.type())));
        });
    }

    private static List<Expression> pairs(
            List<Expression> left, List<Expression> right, BinaryOperator<Expression> test) {
        if (left.size() != right.size()) {
            throw SqlState.SYNTAX_ERROR.error("unequal number of entries in row expressions");
        }
        return IntStream.range(0, left.size())
                .mapToObj(index -> test.apply(left.get(index), right.get(index)))
                .toList();
    }
}

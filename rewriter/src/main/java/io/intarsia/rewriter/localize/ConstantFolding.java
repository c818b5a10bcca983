package io.intarsia.rewriter.localize;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;

/** Computes, while planning, the expressions that are the same in every execution. */
final class ConstantFolding {
    private final Collation collation;

    ConstantFolding(Collation collation) {
        this.collation = collation;
    }

    /** Whether the driver knows the value before a statement reads its first row. */
    static boolean isFixed(Expression expression) {
        return !Expressions.anyNode(
                expression,
                node -> node instanceof Column
                        || (node instanceof Call call
                                ? !call.function().runsInDriver()
                                        || call.function().volatility() == ScalarFunction.Volatility.VOLATILE
                                : !(node instanceof Cast) && !ConstantEvaluator.isImmutable(node)));
    }

    /** Empty also if the expression fails: that is for the execution to report, if it gets there. */
    Optional<Literal> fold(Expression expression) {
        if (expression instanceof Literal literal) {
            return Optional.of(literal);
        }
        if (!ConstantEvaluator.isConstant(expression) || Expressions.anyNode(expression, Parameter.class::isInstance)) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    new Literal(ConstantEvaluator.evaluate(expression, List.of(), collation), expression.type()));
        } catch (SqlError failure) {
            return Optional.empty();
        }
    }

    /** The literal true or false if it is known already whether the condition is true; otherwise the condition. */
    Expression decide(Expression condition) {
        return fold(condition)
                .<Expression>map(truth -> truth.equals(Literal.TRUE) ? Literal.TRUE : Literal.FALSE)
                .orElse(condition);
    }

    /** The elements of a constant array of one dimension. */
    Optional<List<Expression>> elements(Expression array) {
        SqlType type = requireNonNull(array.type().element());
        if (fold(array).map(Literal::value).orElse(null) instanceof List<?> values
                && values.stream().noneMatch(List.class::isInstance)) {
            return Optional.of(values.stream()
                    .<Expression>map(value -> new Literal(value, type))
                    .toList());
        }
        return Optional.empty();
    }
}

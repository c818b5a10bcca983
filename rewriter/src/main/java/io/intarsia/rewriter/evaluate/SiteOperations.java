package io.intarsia.rewriter.evaluate;

import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relationship;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.function.SiteFunction;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import java.util.List;
import java.util.Optional;

/** Turns comparisons of values that the driver does not understand into calls of a site's operators. */
final class SiteOperations {
    private SiteOperations() {}

    static Optional<Expression> replacement(Expression node) {
        if (node instanceof Comparison comparison
                && needsSite(comparison.relationship(), comparison.left().type())) {
            return Optional.of(operator(comparison.relationship(), comparison.left(), comparison.right()));
        }
        if (node instanceof InList in
                && needsSite(Relationship.EQUAL, in.operand().type())) {
            return Optional.of(Expressions.or(in.candidates().stream()
                    .map(candidate -> operator(Relationship.EQUAL, in.operand(), candidate))
                    .toList()));
        }
        return Optional.empty();
    }

    private static boolean needsSite(Relationship relationship, SqlType type) {
        return Types.isOpaque(type) && relationship.strict();
    }

    private static Expression operator(Relationship relationship, Expression left, Expression right) {
        SiteFunction operator = new SiteFunction(
                relationship.symbol(),
                List.of(left.type(), right.type()),
                SqlType.BOOLEAN,
                ScalarFunction.Volatility.STABLE,
                true);
        return new Expression.Call(operator, List.of(left, right));
    }
}

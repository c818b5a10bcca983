package io.intarsia.rewriter.evaluate;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;

/** Turns comparisons of values that the driver does not understand into calls of a site's operators. */
final class SiteOperations {
    private SiteOperations() {}

    /** A constant of such a type is text as the user wrote it, so not even equality can go by the text. */
    static Optional<Expression> replacement(Expression node) {
        if (!(node instanceof Condition)
                || !Types.isOpaque(node.operands().get(0).type())) {
            return Optional.empty();
        }
        if (node instanceof Comparison comparison) {
            return Optional.of(compare(comparison.relationship(), comparison.left(), comparison.right()));
        }
        if (node instanceof InList in) {
            return Optional.of(Expressions.or(in.candidates().stream()
                    .map(candidate -> operator(ComparisonOperator.EQUAL, in.operand(), candidate))
                    .toList()));
        }
        if (node instanceof Condition.AnyElement any) {
            String type = Types.baseName(any.operand().type());
            return Optional.of(CallBuilder.failure(
                    SqlError.unsupported("ANY over " + type + " outside a PostgreSQL site"), SqlType.BOOLEAN));
        }
        return Optional.empty();
    }

    private static Expression compare(ComparisonOperator relationship, Expression left, Expression right) {
        if (relationship.strict()) {
            return operator(relationship, left, right);
        }
        Expression bothNull = Expressions.and(new Condition.IsNull(left), new Condition.IsNull(right));
        Expression same = new Expression.Coalesce(
                List.of(operator(ComparisonOperator.EQUAL, left, right), bothNull), SqlType.BOOLEAN);
        return relationship == ComparisonOperator.NOT_DISTINCT ? same : new Condition.Not(same);
    }

    private static Expression operator(ComparisonOperator relationship, Expression left, Expression right) {
        SiteFunction operator = new SiteFunction(
                relationship.symbol(),
                List.of(left.type(), right.type()),
                SqlType.BOOLEAN,
                ScalarFunction.Volatility.STABLE,
                true);
        return new Expression.Call(operator, List.of(left, right));
    }
}

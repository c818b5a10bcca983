package io.intarsia.rewriter.algebra;

import io.intarsia.sql.function.AggregateFunction;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An aggregate over the rows of a group for which the filter is true.
 *
 * @param arguments for an ordered-set aggregate, the direct arguments and then the WITHIN GROUP column, which is also
 *     the order
 */
public record AggregateCall(
        AggregateFunction function,
        List<Expression> arguments,
        boolean distinct,
        Expression filter,
        List<SortKey> order) {
    public AggregateCall {
        arguments = List.copyOf(arguments);
        order = List.copyOf(order);
    }

    public AggregateCall map(UnaryOperator<Expression> replacement) {
        return new AggregateCall(
                function, arguments.stream().map(replacement).toList(), distinct, replacement.apply(filter), order);
    }
}

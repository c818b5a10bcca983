package io.intarsia.rewriter.algebra;

import java.util.List;

/**
 * A unique index with a predicate or an expression. Unlike a {@link UniqueKey}, it does not identify a row.
 *
 * @param enforcedBySites whether the copies' own indexes are enough, so that the driver need not check it
 */
public record ComputedKey(String name, List<Expression> values, Expression predicate, boolean enforcedBySites) {
    public ComputedKey {
        values = List.copyOf(values);
    }
}

package io.intarsia.rewriter.function;

import org.jspecify.annotations.Nullable;

/** An aggregate's state for one group. The caller applies FILTER, DISTINCT and ORDER BY, also WITHIN GROUP's. */
public interface Accumulator {
    /** Takes one row's arguments, nulls included. The array is not kept, so the caller may reuse it. */
    void add(@Nullable Object[] arguments);

    /** The aggregate of the rows so far. More may be added afterwards. */
    @Nullable
    Object result(Environment environment);
}

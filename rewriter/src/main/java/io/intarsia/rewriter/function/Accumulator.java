package io.intarsia.rewriter.function;

import org.jspecify.annotations.Nullable;

/** An aggregate's state for one group. The caller applies FILTER, DISTINCT and ORDER BY, also WITHIN GROUP's. */
public interface Accumulator {
    /** Takes one row's arguments, nulls included. The array is not kept, so the caller may reuse it. */
    void add(@Nullable Object[] arguments);

    /** Takes out the oldest row again. False means that it cannot, and must not be used any more. */
    default boolean remove(@Nullable Object[] arguments) {
        return false;
    }

    /** The aggregate of the rows so far. More may be added afterwards. */
    @Nullable
    Object result(Environment environment);
}

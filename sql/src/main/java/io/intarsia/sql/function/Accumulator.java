package io.intarsia.sql.function;

import java.util.List;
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
    Object result(EvaluationEnvironment environment);

    /** The aggregate of just these rows, for an empty accumulator. An ordered-set aggregate reads them without a copy. */
    default @Nullable Object resultOf(List<@Nullable Object[]> rows, EvaluationEnvironment environment) {
        rows.forEach(this::add);
        return result(environment);
    }
}

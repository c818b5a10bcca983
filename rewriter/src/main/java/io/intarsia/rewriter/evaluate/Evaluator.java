package io.intarsia.rewriter.evaluate;

import io.intarsia.sql.function.EvaluationEnvironment;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It is thread-safe, and never changes or keeps the row. */
@FunctionalInterface
public interface Evaluator {
    @Nullable
    Object evaluate(@Nullable Object[] row, EvaluationEnvironment environment);

    /** Whether a condition is true, rather than false or null. */
    default boolean holds(@Nullable Object[] row, EvaluationEnvironment environment) {
        return evaluate(row, environment) instanceof Boolean truth && truth;
    }

    /** The row's value at an index. */
    static Evaluator at(int index) {
        return (row, environment) -> row[index];
    }
}

package io.intarsia.federation.execute;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A place for one value in each execution. That is enough because a node of a plan is open at most once at a time.
 *
 * @param <T> the value's class
 */
final class ExecutionSlot<T> {
    @SuppressWarnings("unchecked")
    @Nullable
    T find(StatementExecution execution) {
        return (T) execution.kept(this);
    }

    T get(StatementExecution execution) {
        return requireNonNull(find(execution));
    }

    void set(StatementExecution execution, T value) {
        execution.keep(this, value);
    }
}

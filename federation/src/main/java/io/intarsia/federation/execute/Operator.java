package io.intarsia.federation.execute;

import io.intarsia.federation.rows.Rows;

/** A compiled node of a plan. It is thread-safe: what changes lives in its rows and in the execution. */
@FunctionalInterface
interface Operator {
    /** For {@code wanted}: every row may be read. */
    long ALL = Long.MAX_VALUE;

    /**
     * Opens the node's inputs at once, so that their site queries go out together, and leaves the work on rows until the
     * first is asked for.
     *
     * @param wanted a number of rows, at least one, beyond which none will be read
     */
    Rows open(StatementExecution execution, long wanted);

    default Rows open(StatementExecution execution) {
        return open(execution, ALL);
    }
}

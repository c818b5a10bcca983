package io.intarsia.xa.transaction;

import io.intarsia.xa.isolation.Isolation;

/**
 * How a transaction begins.
 *
 * @param autoCommit whether it is one statement in auto-commit mode
 */
public record TransactionOptions(Isolation isolation, boolean readOnly, boolean autoCommit) {
    /** An ordinary transaction of any number of statements. */
    public static final TransactionOptions DEFAULT = new TransactionOptions(Isolation.READ_COMMITTED, false, false);
}

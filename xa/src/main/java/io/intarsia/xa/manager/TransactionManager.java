package io.intarsia.xa.manager;

import java.util.List;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** Drives two-phase commits, each on the thread that asks, and leaves no transaction bound to that thread. */
public interface TransactionManager extends AutoCloseable {
    /** A transaction that has begun. It must be completed, on the same thread. */
    @FunctionalInterface
    interface Begun {
        /** Returns whatever the outcome, which the caller knows from the log. Throws only if the manager itself fails. */
        void complete() throws Exception;
    }

    /**
     * Begins a transaction with two or more branches, and asks the resource nothing yet.
     *
     * @param recordCommit the manager's log: true once the decision to commit is durable
     */
    Begun begin(XAResource sites, List<Xid> branches, BooleanSupplier recordCommit);

    /** Stops the manager's threads. */
    @Override
    void close();
}

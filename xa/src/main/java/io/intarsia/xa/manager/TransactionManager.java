package io.intarsia.xa.manager;

/** Drives two-phase commits, each on the thread that asks, and leaves no transaction bound to that thread. */
public interface TransactionManager extends AutoCloseable {
    /** A transaction that has begun. It must be completed, on the same thread. */
    @FunctionalInterface
    interface Begun {
        /** Returns whatever the outcome, which the election knows best. Throws only if the manager itself fails. */
        void complete() throws Exception;
    }

    /** Begins a transaction with the election's voters, and asks them nothing yet. */
    Begun begin(Election election);

    /** Stops the manager's threads. */
    @Override
    void close();
}

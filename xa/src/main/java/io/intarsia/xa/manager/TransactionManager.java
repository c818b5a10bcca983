package io.intarsia.xa.manager;

/** Drives two-phase commits, each on the thread that asks, and leaves no transaction bound to that thread. */
public interface TransactionManager extends AutoCloseable {
    /** Returns whatever the outcome, which the election knows best. Throws only if the manager itself fails. */
    void run(Election election) throws Exception;

    /** Stops the manager's threads. */
    @Override
    void close();
}

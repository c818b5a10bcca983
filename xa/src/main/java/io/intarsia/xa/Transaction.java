package io.intarsia.xa;

import io.intarsia.error.SqlError;
import java.util.Map;

/**
 * A transaction over any of the sites. It belongs to no thread. While a statement runs, several threads may use its
 * branches; everything else but {@link #cancel} is called by one thread at a time.
 */
@SuppressWarnings("DoNotCallSuggester")
public final class Transaction {
    public TransactionOptions options() {
        throw new UnsupportedOperationException();
    }

    /**
     * Gives the statement the view of the sites that the isolation level promises. If this fails with class 08 the
     * statement may be begun again on other copies.
     *
     * @param settings an immutable map of the session's PostgreSQL settings, such as TimeZone, that the sites must share
     */
    public StatementScope beginStatement(Footprint footprint, Map<String, String> settings) {
        throw new UnsupportedOperationException();
    }

    /** Adds copies that the running statement turns out to touch, as by a cascade. Only SERIALIZABLE needs to know. */
    public void touch(Footprint more) {
        throw new UnsupportedOperationException();
    }

    /** The transaction's work at a site, enlisted on first use. */
    public Branch branch(String site) {
        throw new UnsupportedOperationException();
    }

    /** Sets a savepoint, which costs nothing at a site until that site is next used. */
    public int savepoint() {
        throw new UnsupportedOperationException();
    }

    /** Undoes the work since the savepoint, which stays; later ones go. */
    public void rollbackTo(int savepoint) {
        throw new UnsupportedOperationException();
    }

    /** Forgets the savepoint and all later ones. */
    public void release(int savepoint) {
        throw new UnsupportedOperationException();
    }

    /**
     * To be called when a statement has failed. As PostgreSQL does, it undoes at once the work since the last savepoint,
     * or all work, so that the locks are free. Only a rollback, whole or to a savepoint, can follow.
     */
    public void fail() {
        throw new UnsupportedOperationException();
    }

    /** Ends the transaction whatever happens: 08007 if the outcome is unknown; after any other error it is rolled back. */
    public void commit() {
        throw new UnsupportedOperationException();
    }

    /** Never fails, and does nothing if the transaction has ended. */
    public void rollback() {
        throw new UnsupportedOperationException();
    }

    /** From any thread: stops the running statement at all sites, where it fails with {@code reason}. */
    public void cancel(SqlError reason) {
        throw new UnsupportedOperationException();
    }
}

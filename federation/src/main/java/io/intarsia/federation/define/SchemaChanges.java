package io.intarsia.federation.define;

import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.xa.Transaction;
import java.util.List;
import java.util.Map;

/** The DDL of one transaction. From its first DDL statement on, the transaction must end through this class. */
@SuppressWarnings("DoNotCallSuggester")
public final class SchemaChanges {
    /**
     * What a statement did.
     *
     * @param count the rows of a CREATE TABLE AS, else 0
     * @param notices such as that IF EXISTS skipped something
     */
    public record Outcome(long count, List<String> notices) {}

    /**
     * Starts with no changes.
     *
     * @param transaction never one in auto-commit mode, since a DDL statement takes several steps
     * @param alone whether the transaction will commit right after its one statement
     */
    public SchemaChanges(Catalog catalog, Transaction transaction, boolean alone) {}

    /**
     * Runs CREATE, ALTER, DROP, TRUNCATE, COMMENT or ANALYZE. No statement of the transaction may be open.
     *
     * @param settings as for {@link Transaction#beginStatement}
     */
    public Outcome run(String sql, Map<String, String> settings, Statements statements) {
        throw new UnsupportedOperationException();
    }

    /** The schema with this transaction's changes, in place of {@link Catalog#current}. */
    public Snapshot schema() {
        throw new UnsupportedOperationException();
    }

    /** The number of changes so far, to be remembered with a savepoint. Before any DDL it is 0. */
    public int mark() {
        throw new UnsupportedOperationException();
    }

    /** Takes back the changes since a mark. Call it after the transaction has rolled back to the savepoint. */
    public void rollbackTo(int mark) {
        throw new UnsupportedOperationException();
    }

    /** Commits the transaction and publishes its changes. */
    public void commit() {
        throw new UnsupportedOperationException();
    }

    /** Rolls the transaction back, and undoes what H2 sites have already committed. Never fails. */
    public void rollback() {
        throw new UnsupportedOperationException();
    }
}

package io.intarsia.h2.connection;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.InternalTables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.h2.api.ErrorCode;

/**
 * Tells a prepared branch from a transaction that only bears its name.
 *
 * <p>When a branch is finished after its database has been reopened, H2 keeps the name in the branch's slot. After the
 * next crash it lists whichever transaction was open in that slot as in doubt, under that name. So each branch inserts
 * its name into a table before it prepares: the row is uncommitted just as long as the true branch is in doubt.
 *
 * <p>Branches of release 0.1.0 have no such row. Whoever finishes one adds it afterwards, for good.
 */
final class H2BranchMarkers {
    private static final int COMMITS_BETWEEN_SWEEPS = 200;
    private static final String TABLE = H2InternalTables.BRANCHES.tableName();

    /** Sites that share a database list each other's branches, and may each have a schema of their own. */
    private static final String SCHEMAS =
            "SELECT TABLE_SCHEMA, RAND() FROM INFORMATION_SCHEMA.TABLES" + " WHERE LOWER(TABLE_NAME) = '" + TABLE + "'";

    private final H2SiteConnection link;
    private int commits;

    H2BranchMarkers(H2SiteConnection link) {
        this.link = link;
    }

    /** The statement by which a branch marks itself. A name has only letters, digits, dashes and underscores. */
    static String marking(String name) {
        return "MERGE INTO " + TABLE + " KEY (name) VALUES ('" + name + "', RANDOM_UUID())";
    }

    /** Of a name that H2 lists as in doubt. A branch that ends meanwhile may count as stale. Needs auto-commit mode. */
    boolean isStale(String name) throws SQLException {
        List<String> schemas = link.query(SCHEMAS, row -> InternalTables.quoted(row.getString(1)));
        if (schemas.isEmpty()) {
            return false;
        }
        List<String> committed = attempts(name, schemas);
        return new BranchXid(name).isMarked()
                ? committed.containsAll(link.readingUncommitted(() -> attempts(name, schemas)))
                : !committed.isEmpty();
    }

    /** An outside manager may use a name again. RAND keeps H2 from repeating its last answer. */
    private List<String> attempts(String name, List<String> schemas) throws SQLException {
        List<String> attempts = new ArrayList<>();
        for (String schema : schemas) {
            attempts.addAll(link.query(
                    "SELECT attempt, RAND() FROM " + schema + "." + TABLE + " WHERE name = ?",
                    row -> String.valueOf(row.getString(1)),
                    name));
        }
        return attempts;
    }

    /** After a branch has been finished by another connection than its own. Needs auto-commit mode. */
    void noteRecovered(String name) throws SQLException {
        if (!new BranchXid(name).isMarked()) {
            link.tables().create(H2InternalTables.BRANCHES);
            link.execute("MERGE INTO " + TABLE + " KEY (name) VALUES (?, NULL)", name);
        }
    }

    /** After this connection has committed its branch. A marked name is as stale without a row as with a committed one. */
    void noteCommitted() throws SQLException {
        if (commits++ % COMMITS_BETWEEN_SWEEPS != 0) {
            return;
        }
        try {
            link.withLockWait(
                    H2SiteConnection.NO_WAIT,
                    () -> link.execute("DELETE FROM " + TABLE + " WHERE attempt IS NOT NULL"));
            link.connection().commit();
        } catch (SQLException failure) {
            boolean anotherSweeps =
                    H2SiteConnection.isLockTimeout(failure) || failure.getErrorCode() == ErrorCode.DEADLOCK_1;
            if (!anotherSweeps) {
                throw failure;
            }
        }
    }
}

package io.intarsia.h2.connection;

import static io.intarsia.xa.connection.InternalTables.quoted;

import io.intarsia.xa.connection.LockWaitPolicy;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.ErrorCode;

/**
 * One statement's wait for rows that others have locked, outside H2's row lock.
 *
 * <p>If a row is deleted while a statement waits to lock it, H2 notes "there was no row" in the waiter's undo log and
 * locks nothing. Should the waiter roll back, H2 restores that, and so removes whichever row has the key by then. Undoing
 * the statement at once would be worse: an insert that waited for the same holder has woken too. So statements lock
 * with WAIT 0, which fails at once, and are repeated after a pause.
 *
 * <p>A pause shows in no graph of waits. A long wait that could be part of a deadlock therefore goes on as an attempt to
 * insert the locked row again, which waits for the same holder, and leaves a true undo log. So does any wait for a row
 * that is being deleted, since each repetition could meet the very moment of that commit.
 */
final class H2RowWait {
    private static final long FIRST_PAUSE = Duration.ofNanos(500_000).toNanos();
    private static final long LONGEST_PAUSE = Duration.ofMillis(100).toNanos();

    /** As H2 reports a refused lock; from a server, only in the text of a stack trace. */
    private static final Pattern REFUSAL = Pattern.compile(
            "Map entry <table\\.\\d+> with key <(-?\\d+)>( and value null )?.*allocated time interval 0 ms",
            Pattern.DOTALL);

    private static final String TABLES =
            "SELECT TABLE_SCHEMA, TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_TYPE = 'BASE TABLE'";
    private static final String OF_TABLE = "SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS"
            + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND IS_GENERATED = 'NEVER'";
    private static final String HAS_TRIGGER = "SELECT TRUE FROM INFORMATION_SCHEMA.TRIGGERS"
            + " WHERE EVENT_OBJECT_SCHEMA = ? AND EVENT_OBJECT_TABLE = ? AND EVENT_MANIPULATION = 'INSERT'";

    private record TableName(String schema, String name) {
        String sql() {
            return quoted(schema) + "." + quoted(name);
        }
    }

    private final H2SiteConnection link;
    private final LockWaitPolicy waitPolicy;
    private final long start;

    /** False once the site has refused the insert, as it does to a user who may only update. */
    private boolean mayInsert = true;

    H2RowWait(H2SiteConnection link, LockWaitPolicy waitPolicy, long start) {
        this.link = link;
        this.waitPolicy = waitPolicy;
        this.start = start;
    }

    /** Returns when it is worth running the statement again, which failed with this timeout. */
    void after(SQLException timeout) throws SQLException {
        String report = H2Errors.report(timeout);
        Matcher refusal = REFUSAL.matcher(report);
        if (!refusal.find()) {
            return;
        }
        boolean beingDeleted = refusal.group(2) != null;
        boolean mayDeadlock = System.nanoTime() - start > SiteConnection.SLICE.toNanos()
                && (waitPolicy.spansSites().getAsBoolean() || link.hasWritten());
        Optional<TableName> table = beingDeleted || mayDeadlock ? lockedTable(report) : Optional.empty();
        if (table.isPresent()) {
            waitInSight(table.get(), Long.parseLong(refusal.group(1)), mayDeadlock);
        } else {
            pause();
        }
    }

    private void pause() {
        LockSupport.parkNanos(Math.min(FIRST_PAUSE + (System.nanoTime() - start) / 4, LONGEST_PAUSE));
    }

    /** H2 names the table without its schema, but quotes the statement. */
    private Optional<TableName> lockedTable(String report) throws SQLException {
        return link.query(TABLES, row -> new TableName(row.getString(1), row.getString(2))).stream()
                .filter(table -> report.contains("lock table " + quoted(table.name())) && report.contains(table.sql()))
                .findFirst();
    }

    private void waitInSight(TableName table, long row, boolean mayDeadlock) throws SQLException {
        boolean inserts = mayInsert && !link.holds(HAS_TRIGGER, table.schema(), table.name());
        if (!inserts && !mayDeadlock) {
            pause();
            return;
        }
        String sql = inserts ? insertingTwice(table) : "SELECT 1 FROM " + table.sql() + " WHERE _ROWID_ = ? FOR UPDATE";
        try {
            // H2 tries an insert a second time before it gives up.
            link.withLockWait(link.slice().dividedBy(2).plusMillis(1), () -> link.execute(sql, row));
        } catch (SQLException failure) {
            if (inserts && isRefusal(failure)) {
                mayInsert = false;
            } else if (!H2SiteConnection.isLockTimeout(failure) && !isViolation(failure)) {
                throw failure;
            }
        }
    }

    /** The second copy fails even if the row has gone meanwhile, so that H2 undoes the first. */
    private String insertingTwice(TableName table) throws SQLException {
        List<String> columns = link.query(OF_TABLE, row -> quoted(row.getString(1)), table.schema(), table.name());
        return "INSERT INTO %s (_ROWID_, %s) OVERRIDING SYSTEM VALUE SELECT T._ROWID_, T.%s FROM %1$s T, SYSTEM_RANGE(1, 2) WHERE T._ROWID_ = ?"
                .formatted(table.sql(), String.join(", ", columns), String.join(", T.", columns));
    }

    /** These come before the wait. */
    private static boolean isRefusal(SQLException failure) {
        return failure.getErrorCode() == ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1
                || failure.getErrorCode() == ErrorCode.CHECK_CONSTRAINT_VIOLATED_1;
    }

    private static boolean isViolation(SQLException failure) {
        return failure.getErrorCode() == ErrorCode.DUPLICATE_KEY_1
                || failure.getErrorCode() == ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_PARENT_MISSING_1;
    }
}

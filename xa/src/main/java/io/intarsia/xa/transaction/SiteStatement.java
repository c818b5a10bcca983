package io.intarsia.xa.transaction;

import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.LockWaitPolicy;
import io.intarsia.xa.connection.ParameterBatch;
import io.intarsia.xa.connection.RowBinder;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A prepared statement on loan from a branch. Bind through {@link #jdbc}, but run it through this class. */
public final class SiteStatement implements AutoCloseable {
    private final TransactionBranch branch;
    private final String sql;
    private final StatementIntent intent;
    private final PreparedStatement statement;
    private @Nullable ResultSet rows;

    SiteStatement(TransactionBranch branch, String sql, StatementIntent intent, PreparedStatement statement) {
        this.branch = branch;
        this.sql = sql;
        this.intent = intent;
        this.statement = statement;
    }

    /** For parameters, the fetch size and metadata. Do not execute or close it. */
    public PreparedStatement jdbc() {
        return statement;
    }

    /** The rows stream if a fetch size is set, unless the statement was declared short. */
    public ResultSet query() {
        boolean atomic = intent != StatementIntent.WRITE || branch.undoesFailedQueries();
        SiteConnection link = branch.enter(intent, this, atomic);
        try {
            if (branch.opensGate()) {
                rows = branch.openGateAndQuery(link, statement);
            } else {
                rows = atomic
                        ? link.awaitQuery(statement, waitPolicy())
                        : link.awaitUndoing(statement::executeQuery, waitPolicy());
            }
            branch.note(intent);
            return rows;
        } catch (SQLException failure) {
            throw branch.error(failure);
        } finally {
            branch.leave();
        }
    }

    /** A site that waits in slices reports a row that NOWAIT could not lock as the end of one. */
    private LockWaitPolicy waitPolicy() {
        if (intent != StatementIntent.LOCK || !sql.contains(" for update nowait")) {
            return branch.waitPolicy();
        }
        return new LockWaitPolicy(
                () -> {
                    throw SqlState.LOCK_NOT_AVAILABLE.error("could not obtain lock on a row at site "
                            + branch.site().name());
                },
                branch.waitPolicy().spansSites());
    }

    public long update() {
        SiteConnection link = branch.enter(intent, this, true);
        try {
            long count = link.awaitUpdate(sql, statement, branch.waitPolicy());
            if (count > 0 || intent != StatementIntent.WRITE) {
                branch.note(intent);
            }
            return count;
        } catch (SQLException failure) {
            throw branch.error(failure);
        } finally {
            branch.leave();
        }
    }

    /** Runs the statement once for each row, in few round trips, and returns the update counts. */
    public int[] batch(int rowCount, RowBinder binder) {
        SiteConnection link = branch.enter(intent, this, false);
        try {
            int[] counts = link.awaitBatch(statement, new ParameterBatch(rowCount, binder), branch.waitPolicy());
            branch.note(intent);
            return counts;
        } catch (SQLException failure) {
            throw branch.error(failure);
        } finally {
            branch.leave();
        }
    }

    /** Closes its rows and gives it back to the cache. */
    @Override
    public void close() {
        branch.takeBack(this);
    }

    void returnTo(SiteConnection link) throws SQLException {
        if (rows != null) {
            rows.close();
        }
        if (!statement.isClosed()) {
            statement.clearParameters();
            link.giveBack(sql, statement);
        }
    }
}

package io.intarsia.xa.transaction;

import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.Batch;
import io.intarsia.xa.connection.Link;
import io.intarsia.xa.connection.Patience;
import io.intarsia.xa.connection.RowBinder;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A prepared statement on loan from a branch. Bind through {@link #jdbc}, but run it through this class. */
public final class SiteStatement implements AutoCloseable {
    private final Branch branch;
    private final String sql;
    private final Intent intent;
    private final PreparedStatement statement;
    private @Nullable ResultSet rows;

    SiteStatement(Branch branch, String sql, Intent intent, PreparedStatement statement) {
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
        boolean atomic = intent != Intent.WRITE || branch.undoesFailedQueries();
        Link link = branch.enter(intent, this, atomic);
        try {
            if (branch.opensGate()) {
                rows = branch.openGateAndQuery(link, statement);
            } else {
                rows = atomic
                        ? link.awaitQuery(statement, patience())
                        : link.awaitUndoing(statement::executeQuery, patience());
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
    private Patience patience() {
        if (intent != Intent.LOCK || !sql.contains(" for update nowait")) {
            return branch.patience();
        }
        return new Patience(
                () -> {
                    throw SqlState.LOCK_NOT_AVAILABLE.error("could not obtain lock on a row at site "
                            + branch.site().name());
                },
                branch.patience().spansSites());
    }

    public long update() {
        Link link = branch.enter(intent, this, true);
        try {
            long count = link.awaitUpdate(sql, statement, branch.patience());
            if (count > 0 || intent != Intent.WRITE) {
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
        Link link = branch.enter(intent, this, false);
        try {
            int[] counts = link.awaitBatch(statement, new Batch(rowCount, binder), branch.patience());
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

    void returnTo(Link link) throws SQLException {
        if (rows != null) {
            rows.close();
        }
        if (!statement.isClosed()) {
            statement.clearParameters();
            link.giveBack(sql, statement);
        }
    }
}

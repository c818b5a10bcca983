package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.JdbcCall;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.connection.LockWaitPolicy;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.site.SiteWork;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A transaction's work at one site, on one connection. Calls from several threads take turns. */
public final class TransactionBranch {
    /** Work that has no result. */
    @FunctionalInterface
    public interface Action {
        void run() throws SQLException;
    }

    private final Transaction transaction;
    private final Site site;
    private final ReentrantLock turn = new ReentrantLock();
    private final BranchActivity activity = new BranchActivity();
    private final BranchState enlistment;
    private final LockWaitPolicy waitPolicy;
    private final List<SiteStatement> open = new ArrayList<>(2);

    TransactionBranch(Transaction transaction, Site site) {
        this.transaction = transaction;
        this.site = site;
        this.enlistment = new BranchState(transaction, site.endpoint(), activity);
        this.waitPolicy = new LockWaitPolicy(transaction::requireRunning, transaction::hasSeveralBranches);
    }

    public Site site() {
        return site;
    }

    /** A statement from the connection's cache. The same SQL may be open several times. */
    public SiteStatement prepare(String sql, StatementIntent intent) {
        return prepare(sql, intent, false);
    }

    /** Like {@link #prepare}, for a statement that is to be run by {@link SiteStatement#update} alone. */
    public SiteStatement prepareUpdate(String sql, StatementIntent intent) {
        return prepare(sql, intent, true);
    }

    private SiteStatement prepare(String sql, StatementIntent intent, boolean update) {
        turn.lock();
        try {
            transaction.requireRunning();
            releaseIfReplaceable();
            SiteConnection link = enlistment.connect().link();
            String text = sql;
            if (opensGate()) {
                text = link.locks().advisoryGate().orElseThrow().opening(sql);
            } else if (update && enlistment.beginsPlainly()) {
                text = link.beginning(sql);
            }
            SiteStatement statement = new SiteStatement(this, text, intent, link.take(text));
            open.add(statement);
            return statement;
        } catch (SQLException failure) {
            throw error(failure);
        } finally {
            turn.unlock();
        }
    }

    /** Runs plain JDBC in the branch, as for metadata. The work must not commit, roll back or change settings. */
    public <T extends @Nullable Object> T run(StatementIntent intent, SiteWork<T> work) {
        return perform(intent, link -> {
            JdbcCall<T> call = () -> work.run(link.connection());
            T result = intent == StatementIntent.READ ? call.call() : link.awaitOnce(call);
            note(intent);
            return result;
        });
    }

    /** Locks the keys until the transaction ends at this site, which is not before it has been decided. */
    public void lock(LockMode mode, Collection<String> keys) {
        if (keys.isEmpty()) {
            return;
        }
        long[] numbers = LockKeys.numbers(site.name(), mode, keys);
        perform(StatementIntent.LOCK, link -> {
            link.locks().tableFor(mode).ifPresent(site.endpoint()::require);
            return link.await(
                    () -> {
                        link.locks().lock(mode, numbers);
                        note(StatementIntent.LOCK);
                        return true;
                    },
                    waitPolicy());
        });
    }

    /** Translates a failure met outside this class, as in {@code ResultSet.next}, and notes what it did to the branch. */
    public SqlError error(SQLException failure) {
        turn.lock();
        try {
            SqlError error = enlistment.note(failure);
            return error.is(SqlState.TRANSACTION_RESOLUTION_UNKNOWN) ? error : transaction.explain(error);
        } finally {
            turn.unlock();
        }
    }

    public <T extends @Nullable Object> T perform(StatementIntent intent, SiteEndpoint.Work<T> work) {
        SiteConnection link = enter(intent, null, false);
        try {
            return work.run(link);
        } catch (SQLException failure) {
            throw error(failure);
        } finally {
            leave();
        }
    }

    /**
     * Takes the turn and readies the connection. Unless this fails, {@link #leave} must follow.
     *
     * @param single whether the work is one statement, which the site's auto-commit mode makes atomic
     */
    SiteConnection enter(StatementIntent intent, @Nullable SiteStatement statement, boolean single) {
        transaction.beforeUse(intent);
        turn.lock();
        SiteConnection link = null;
        // Before the test for cancellation: a canceller that comes later then sees this, and asks again.
        activity.start(intent, statement == null ? null : statement.jdbc());
        try {
            transaction.requireRunning();
            if (statement != null && !open.contains(statement)) {
                throw SqlState.INVALID_CURSOR_STATE.error("the statement for site " + site + " has been closed");
            }
            link = enlistment.enter(intent, single);
            return link;
        } catch (SQLException failure) {
            throw error(failure);
        } finally {
            if (link == null) {
                leave();
            }
        }
    }

    void leave() {
        activity.stop();
        turn.unlock();
    }

    /** Runs work on the enlistment, which no other thread touches meanwhile. */
    public <T extends @Nullable Object> T fromTurn(JdbcCall<T> work) {
        turn.lock();
        try {
            return work.call();
        } catch (SQLException failure) {
            throw error(failure);
        } finally {
            turn.unlock();
        }
    }

    public void inTurn(Action work) {
        fromTurn(() -> {
            work.run();
            return true;
        });
    }

    void rollbackTo(int savepoint) {
        inTurn(() -> {
            enlistment.rollbackTo(savepoint);
            releaseIfReplaceable();
        });
    }

    /** A branch that has lost its connection, and nothing else, gets a new one at its next use. */
    public void releaseIfReplaceable() {
        if (enlistment.isReplaceable()) {
            release();
        }
    }

    /** Whether its next query is to open the site's gate. */
    boolean opensGate() {
        return transaction.view().opensWithQueries();
    }

    ResultSet openGateAndQuery(SiteConnection link, PreparedStatement statement) throws SQLException {
        transaction.view().handOverGate(this);
        return link.locks().advisoryGate().orElseThrow().openAndQuery(statement);
    }

    public void note(StatementIntent intent) throws SQLException {
        enlistment.done(intent);
    }

    public LockWaitPolicy waitPolicy() {
        return waitPolicy;
    }

    boolean undoesFailedQueries() {
        return fromTurn(() -> enlistment.connect().link().undoesFailedQueries());
    }

    public BranchState enlistment() {
        return enlistment;
    }

    public BranchActivity activity() {
        return activity;
    }

    /** A site may hide them from a user who cannot prepare. */
    boolean seesPreparedBranches() {
        return fromTurn(() -> {
            releaseIfReplaceable();
            return enlistment.connect().link().obstacle().isEmpty();
        });
    }

    public boolean hasOpenStatements() {
        return fromTurn(() -> !open.isEmpty());
    }

    void takeBack(SiteStatement statement) {
        turn.lock();
        try {
            if (open.remove(statement)) {
                enlistment.takeBack(statement);
            }
        } finally {
            turn.unlock();
        }
    }

    void closeStatements() {
        turn.lock();
        try {
            while (!open.isEmpty()) {
                enlistment.takeBack(open.remove(open.size() - 1));
            }
        } finally {
            turn.unlock();
        }
    }

    /** Rolls back whatever is not finished, and gives the connection back. The branch can be used afresh. */
    public void release() {
        turn.lock();
        try {
            closeStatements();
            enlistment.release();
        } finally {
            turn.unlock();
        }
    }
}

package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.CommitCoordinator;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A branch's connection and the state of the site's transaction on it. Used only in the branch's turn. */
public final class BranchState {
    private static final Logger LOGGER = LoggerFactory.getLogger(BranchState.class);

    private enum Mode {
        /** No transaction is open at the site. */
        IDLE,
        /** A statement runs, or has run, in the site's auto-commit mode. */
        AUTO_COMMIT,
        OPEN,
        /** A read-only snapshot that ends with the statement, within a transaction that goes on. */
        PINNED
    }

    private final Transaction transaction;
    private final SiteEndpoint site;
    private final BranchActivity activity;
    private final SiteSavepoints savepoints = new SiteSavepoints();
    private @Nullable ConnectionLease lease;
    private Mode mode = Mode.IDLE;
    private BranchEffect effect = BranchEffect.NONE;
    private StatementIntent current = StatementIntent.READ;
    private boolean defined;

    /** Why the site's transaction is gone, if it is. */
    private @Nullable SqlError loss;

    BranchState(Transaction transaction, SiteEndpoint site, BranchActivity activity) {
        this.transaction = transaction;
        this.site = site;
        this.activity = activity;
    }

    BranchEffect effect() {
        return effect;
    }

    /** Whether its one statement has committed itself. */
    boolean hasCommitted() {
        return mode == Mode.AUTO_COMMIT && effect == BranchEffect.WROTE;
    }

    boolean isAutoCommitted() {
        return mode == Mode.AUTO_COMMIT && !transaction.options().readOnly();
    }

    boolean isLost() {
        return loss != null;
    }

    /** Whether it has lost its transaction, but nothing with it that a new one would lack. */
    boolean isReplaceable() {
        return loss != null && effect == BranchEffect.NONE && mode != Mode.PINNED && !transaction.keepsSnapshots();
    }

    public ConnectionLease connect() throws SQLException {
        requireIntact();
        return lease == null ? attach(site.borrow(PoolPurpose.TRANSACTION)) : lease;
    }

    /** Connects only if the pool has room just now. */
    void tryConnect() throws SQLException {
        requireIntact();
        Optional<ConnectionLease> free =
                lease == null ? site.tryBorrow(PoolPurpose.TRANSACTION, Duration.ZERO) : Optional.empty();
        if (free.isPresent()) {
            attach(free.get());
        }
    }

    private ConnectionLease attach(ConnectionLease borrowed) throws SQLException {
        lease = borrowed;
        activity.attach(borrowed);
        borrowed.link().expectSchema(site.schemaVersion());
        return borrowed;
    }

    void requireIntact() {
        if (loss != null) {
            throw new SqlError(
                    loss.code(),
                    "the transaction's work at site " + site.name() + " is lost: " + loss.getMessage(),
                    loss);
        }
    }

    /** Readies the connection for a statement. */
    SiteConnection enter(StatementIntent intent, boolean single) throws SQLException {
        SiteConnection link = connect().link();
        refuseIfUnsafe(intent, link);
        if (intent != StatementIntent.READ) {
            if (link.isStandby()) {
                throw new SQLException("cannot write or lock, because the server is a standby", "25006");
            }
            site.tables().beforeWrite();
        }
        link.apply(transaction.settings());
        if (mode == Mode.IDLE || mode == Mode.AUTO_COMMIT) {
            begin(link, single && transaction.isOneShortStatement());
        }
        if (mode == Mode.OPEN) {
            savepoints.catchUp(link, transaction.latestSavepoint(), effect);
        }
        current = intent;
        return link;
    }

    /** Whether its next statement will begin a transaction that needs no more than BEGIN before it. */
    boolean beginsPlainly() {
        TransactionOptions options = transaction.options();
        return mode == Mode.IDLE
                && !transaction.isOneShortStatement()
                && transaction.latestSavepoint() == 0
                && options.isolation() == Isolation.READ_COMMITTED
                && !options.readOnly();
    }

    private void refuseIfUnsafe(StatementIntent intent, SiteConnection link) {
        if (hasCommitted()) {
            throw SqlState.INTERNAL_ERROR.error("a statement that was declared to be one request made another");
        }
        if (intent != StatementIntent.READ
                && (mode == Mode.PINNED || transaction.options().readOnly())) {
            throw SqlState.READ_ONLY_SQL_TRANSACTION.error(
                    "cannot write or lock at site " + site.name() + " in a read-only transaction");
        }
        if (intent == StatementIntent.DEFINE && link.commitsDefinitions() && effect != BranchEffect.NONE) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error("DDL at the " + site.productName() + " site " + site.name()
                    + " would commit what this transaction has already changed there; commit first");
        }
    }

    private void begin(SiteConnection link, boolean autoCommit) throws SQLException {
        boolean readOnly = transaction.options().readOnly();
        if (autoCommit) {
            link.beginAutoCommit(readOnly);
        } else if (transaction.options().isolation() == Isolation.READ_COMMITTED) {
            link.begin(readOnly);
        } else if (transaction.options().autoCommit()) {
            link.beginSnapshot(readOnly);
        } else {
            throw SqlState.SERIALIZATION_FAILURE.error(
                    "site " + site.name() + " was down when this transaction took its snapshot; try it again");
        }
        mode = autoCommit ? Mode.AUTO_COMMIT : Mode.OPEN;
    }

    /** Whether the site's transaction can be ended now without anything being lost or committed early. */
    public boolean canStartOver() throws SQLException {
        if (effect == BranchEffect.NONE
                && mode == Mode.OPEN
                && loss == null
                && connect().link().hasWritten()) {
            effect = BranchEffect.WROTE;
        }
        return effect == BranchEffect.NONE;
    }

    /** Leaves the connection with the session's settings and no transaction. */
    public ConnectionLease startOver() throws SQLException {
        SiteConnection link = connect().link();
        if (mode != Mode.IDLE) {
            link.rollback();
            savepoints.clear();
            mode = Mode.IDLE;
        }
        link.apply(transaction.settings());
        return connect();
    }

    public void snapshotTaken(boolean pinned) {
        mode = pinned ? Mode.PINNED : Mode.OPEN;
    }

    /** After a statement has succeeded. */
    void done(StatementIntent intent) throws SQLException {
        if (intent == StatementIntent.READ) {
            return;
        }
        SiteConnection link = connect().link();
        boolean committed = mode == Mode.AUTO_COMMIT;
        if (intent == StatementIntent.DEFINE) {
            defined = true;
            link.forgetStatements();
        }
        if (intent == StatementIntent.DEFINE && link.commitsDefinitions()) {
            savepoints.clear();
            link.makeDurable();
            site.schemaChanged();
        } else if (!committed) {
            effect = effect.and(intent);
        } else if (intent != StatementIntent.LOCK) {
            link.makeDurable();
            effect = BranchEffect.WROTE;
        }
    }

    /** Translates the failure and notes what it did. */
    SqlError note(SQLException failure) {
        if (lease == null) {
            return site.errors().translate(failure);
        }
        SqlError error = lease.error(failure);
        boolean disconnected = SiteErrors.isConnectionFailure(error);
        if (disconnected || lease.link().undoesTransaction(failure)) {
            loss = loss == null ? error : loss;
        }
        return disconnected && mode == Mode.AUTO_COMMIT && current == StatementIntent.WRITE
                ? CommitCoordinator.unanswered(lease, error)
                : error;
    }

    void rollbackTo(int savepoint) throws SQLException {
        Optional<SiteSavepoints.Mark> mark = savepoints.rewind(savepoint);
        effect = mark.map(SiteSavepoints.Mark::before).orElse(effect);
        if (isReplaceable()) {
            return;
        }
        requireIntact();
        if (mark.isPresent()) {
            SiteConnection link = connect().link();
            link.rollbackTo(mark.get().name());
            if (defined) {
                link.forgetStatements();
            }
        }
    }

    void releaseSavepoint(int savepoint, int enclosing) throws SQLException {
        if (lease != null && loss == null) {
            savepoints.release(lease.link(), savepoint, enclosing);
        }
    }

    /** The connection, fit to be committed on. */
    ConnectionLease beforeCommit() throws SQLException {
        ConnectionLease intact = connect();
        if (intact.link().isAborted()) {
            throw SqlState.TRANSACTION_ROLLBACK.error(
                    "the transaction is rolled back, because a statement of it failed at site " + site.name());
        }
        intact.link().limitAnswers(transaction.commitTimeout());
        return intact;
    }

    /** Nothing is left to roll back. */
    void finished() {
        mode = Mode.IDLE;
    }

    void takeBack(SiteStatement statement) {
        try {
            if (lease != null) {
                statement.returnTo(lease.link());
            }
        } catch (SQLException failure) {
            LOGGER.debug("{}", note(failure).getMessage());
        }
    }

    void release() {
        if (lease != null) {
            activity.attach(null);
            try (ConnectionLease last = lease) {
                rest(last);
            }
        }
        if (defined) {
            site.schemaChanged();
        }
        lease = null;
        loss = null;
        mode = Mode.IDLE;
        effect = BranchEffect.NONE;
        defined = false;
        savepoints.clear();
    }

    private void rest(ConnectionLease last) {
        try {
            if (mode != Mode.IDLE && !isAutoCommitted()) {
                last.link().limitAnswers(transaction.commitTimeout());
                last.link().rollback();
            }
            last.link().limitAnswers(Duration.ZERO);
        } catch (SQLException failure) {
            LOGGER.debug("{}", last.error(failure).getMessage());
            last.sever();
        }
    }
}

package io.intarsia.xa.connection;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A physical connection and what is known of its state. One thread uses it at a time, unless a method says otherwise. */
public abstract class SiteConnection implements AutoCloseable {
    /** The longest single wait for a lock, where waiting has to be broken off to see whether it should go on. */
    public static final Duration SLICE = Duration.ofMillis(500);

    /** The number of a savepoint for the connection's own use. Those of transactions start at 1. */
    public static final int OWN_SAVEPOINT = 0;

    private static final Logger LOGGER = LoggerFactory.getLogger(SiteConnection.class);

    /** Reads the current row. */
    @FunctionalInterface
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final SiteErrors errors;
    private final PreparedStatementCache statements;
    private final AppliedSettings settings = new AppliedSettings(this);
    private long schemaVersion;
    private boolean mayBeLimited = true;
    private volatile boolean lent;

    protected SiteConnection(Connection connection, SiteErrors errors) {
        this.connection = connection;
        this.errors = errors;
        this.statements = new PreparedStatementCache(connection);
    }

    public Connection connection() {
        return connection;
    }

    /** A failure that has closed the connection counts as one of the connection. */
    public SqlError translate(SQLException failure) {
        SqlError error = errors.translate(failure);
        return !SiteErrors.isConnectionFailure(error) && isClosed()
                ? SqlState.CONNECTION_FAILURE.error("the connection is closed: " + error.getMessage())
                : error;
    }

    /** Whether it is out of its pool. */
    public boolean isLent() {
        return lent;
    }

    public void setLent(boolean lent) {
        this.lent = lent;
    }

    /** The number by which the site knows this connection. */
    public abstract int session();

    /** Why this connection cannot prepare a transaction, with the remedy. */
    public abstract Optional<String> obstacle();

    /** Whether the server only replays another's changes. It then shows none of that one's locks or prepared branches. */
    public boolean isStandby() throws SQLException {
        return false;
    }

    /** Refuses what would go wrong at a standby, for this reason. */
    public void requirePrimary(String reason) throws SQLException {
        if (isStandby()) {
            throw new SQLException(
                    "the server is a standby, so " + reason + "; the site's URL must lead to the primary", "0A000");
        }
    }

    /** From any thread: whether another of the site's servers has become the one to use. */
    public boolean isSuperseded() {
        return false;
    }

    /** Whether it has been at a standby for a while, so that a new connection might lead to the primary. */
    public boolean isLongAtStandby() {
        return false;
    }

    public abstract SiteXaResource xaResource();

    /** Empty if any connection can roll back a prepared branch at any time. */
    public Optional<ConnectionBoundBranches> boundBranches() {
        return Optional.empty();
    }

    public abstract LockCommands locks();

    public abstract MonitorCommands monitor();

    public abstract InternalTables tables();

    public void beginAutoCommit(boolean readOnly) throws SQLException {
        connection.setAutoCommit(true);
    }

    /** Begins a transaction at READ COMMITTED. */
    public void begin(boolean readOnly) throws SQLException {
        connection.setAutoCommit(false);
    }

    /** The SQL to prepare for an update that will be the first statement after {@link #begin}. */
    public String beginning(String update) {
        return update;
    }

    /** Begins a transaction that sees the site as it is at this moment. */
    public abstract void beginSnapshot(boolean readOnly) throws SQLException;

    /** Whether the transaction has changed anything, by the site's own account. */
    public abstract boolean hasWritten() throws SQLException;

    /** Whether the site has given the transaction up, so that it would answer a commit with a silent rollback. */
    public abstract boolean isAborted();

    /** Whether this failure took the whole transaction with it, savepoints included. */
    public abstract boolean undoesTransaction(SQLException failure);

    /** Whether DDL commits the transaction. */
    public abstract boolean commitsDefinitions();

    /** Forces what has been committed to disk, if the site does not do so itself. */
    public abstract void makeDurable() throws SQLException;

    /** Returns once all that anybody has committed would outlast a crash or a fail-over. Needs auto-commit mode. */
    public void makeAllDurable() throws SQLException {
        makeDurable();
    }

    public void commit() throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.commit();
        }
        settings.committed();
    }

    /** Commits work that other sites will rely on, so that it outlasts a crash or a fail-over. */
    public void commitForOthers() throws SQLException {
        commit();
        makeDurable();
    }

    public void rollback() throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.rollback();
        }
        settings.rolledBack();
    }

    public void savepoint(int number) throws SQLException {
        executeOnce("SAVEPOINT intarsia_" + number);
    }

    public void rollbackTo(int number) throws SQLException {
        executeOnce("ROLLBACK TO SAVEPOINT intarsia_" + number);
        settings.rolledBack();
    }

    public abstract void releaseSavepoint(int number) throws SQLException;

    /** Makes the connection's settings these and no others. */
    public void apply(Map<String, String> wanted) throws SQLException {
        settings.apply(wanted);
    }

    /** Null restores the value that the connection began with. */
    protected abstract void set(String setting, @Nullable String value) throws SQLException;

    /** Runs a single statement, which may wait for locks until the lock timeout or until the wait policy ends it. */
    public abstract <T extends @Nullable Object> T await(JdbcCall<T> statement, LockWaitPolicy waitPolicy)
            throws SQLException;

    /** Like {@link #await}, for a prepared query. */
    public ResultSet awaitQuery(PreparedStatement statement, LockWaitPolicy waitPolicy) throws SQLException {
        return await(statement::executeQuery, waitPolicy);
    }

    /** Whether the site undoes what a query has written before it failed, as it does for an update. */
    public boolean undoesFailedQueries() {
        return true;
    }

    /** Like {@link #await}, within a transaction, for a statement that the site would leave half done. */
    public <T> T awaitUndoing(JdbcCall<T> statement, LockWaitPolicy waitPolicy) throws SQLException {
        savepoint(OWN_SAVEPOINT);
        return await(
                () -> {
                    try {
                        return statement.call();
                    } catch (SQLException failure) {
                        try {
                            rollbackTo(OWN_SAVEPOINT);
                        } catch (SQLException transactionGone) {
                            failure.addSuppressed(transactionGone);
                        }
                        throw failure;
                    }
                },
                waitPolicy);
    }

    /** Like {@link #await}, for an update that was prepared from this SQL, which may be from {@link #beginning}. */
    public long awaitUpdate(String sql, PreparedStatement statement, LockWaitPolicy waitPolicy) throws SQLException {
        return await(statement::executeLargeUpdate, waitPolicy);
    }

    /** Like {@link #await}, for a batch within a transaction. */
    public abstract int[] awaitBatch(PreparedStatement statement, ParameterBatch batch, LockWaitPolicy waitPolicy)
            throws SQLException;

    /** Like {@link #await}, for work that must not be repeated. */
    public abstract <T extends @Nullable Object> T awaitOnce(JdbcCall<T> work) throws SQLException;

    /** From any thread: whether the running statement is known to wait for a lock, whatever the site shows. */
    public abstract boolean isBlocked();

    /** From any thread: asks the site to stop the statement. */
    public abstract void cancel(@Nullable Statement running) throws SQLException;

    /** Whether a request to stop that comes too late fails some later run of the same SQL. */
    public abstract boolean keepsLateCancels();

    /** Whether {@link Connection#isValid} keeps to the time that it is given. */
    public abstract boolean limitsOwnChecks();

    /**
     * Makes the connection fail if the site takes longer than this to answer; zero lifts the limit. It costs no round
     * trip. A limit is always set anew, since HikariCP lifts it whenever it checks an idle connection.
     */
    public void limitAnswers(Duration limit) throws SQLException {
        if (mayBeLimited || !limit.isZero()) {
            mayBeLimited = true;
            setAnswerLimit((int) Math.min(limit.toMillis(), Integer.MAX_VALUE));
            mayBeLimited = !limit.isZero();
        }
    }

    protected abstract void setAnswerLimit(int milliseconds) throws SQLException;

    /** From any thread: drops the connection without a word, which leaves a prepared transaction prepared. */
    public abstract void sever();

    /** Drops the prepared statements if they are older than this version of the schema. */
    public void expectSchema(long version) throws SQLException {
        if (schemaVersion != version) {
            forgetStatements();
            schemaVersion = version;
        }
    }

    public void forgetStatements() throws SQLException {
        statements.clear();
    }

    public PreparedStatement take(String sql) throws SQLException {
        return statements.take(sql);
    }

    public void giveBack(String sql, PreparedStatement statement) throws SQLException {
        statements.giveBack(sql, statement);
    }

    /** Runs SQL whose text never recurs, and so is not worth a place in the cache. */
    public void executeOnce(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Returns the number of rows changed, or -1 for a query. */
    public int execute(String sql, @Nullable Object... parameters) throws SQLException {
        PreparedStatement statement = bound(sql, parameters);
        try {
            statement.execute();
            checkWarnings(statement);
            return statement.getUpdateCount();
        } finally {
            giveBack(sql, statement);
        }
    }

    /** Fails if the statement's warnings mean that it has not done all that it should. */
    protected void checkWarnings(Statement statement) throws SQLException {}

    public <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... parameters) throws SQLException {
        PreparedStatement statement = bound(sql, parameters);
        try (ResultSet rows = statement.executeQuery()) {
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(reader.read(rows));
            }
            return values;
        } finally {
            giveBack(sql, statement);
        }
    }

    /** Whether the query has a row that starts with true. */
    public boolean holds(String sql, @Nullable Object... parameters) throws SQLException {
        return query(sql, row -> row.getBoolean(1), parameters).contains(true);
    }

    private PreparedStatement bound(String sql, @Nullable Object[] parameters) throws SQLException {
        PreparedStatement statement = take(sql);
        for (int index = 0; index < parameters.length; index++) {
            statement.setObject(index + 1, parameters[index]);
        }
        return statement;
    }

    protected static int[] executeBatch(PreparedStatement statement, ParameterBatch batch) throws SQLException {
        statement.clearBatch();
        for (int row = 0; row < batch.rows(); row++) {
            batch.binder().bind(statement, row);
            statement.addBatch();
        }
        return statement.executeBatch();
    }

    public boolean isClosed() {
        try {
            return connection.isClosed();
        } catch (SQLException failure) {
            return true;
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException failure) {
            LOGGER.debug("A connection did not close in good order", failure);
        }
    }
}

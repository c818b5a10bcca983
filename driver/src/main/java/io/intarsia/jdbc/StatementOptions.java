package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.RequestText;
import io.intarsia.federation.session.StatementRequest;
import io.intarsia.sql.type.Argument;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What can be set on a statement before it runs. */
abstract class StatementOptions extends SelfWrapper implements Statement {
    final JdbcConnection connection;
    final StatementFactory.ResultKind resultKind;
    final WarningChain warnings = new WarningChain();

    private long maxRows;
    private int maxFieldSize;
    private int timeoutSeconds;
    private int fetchSize;
    private int fetchDirection = ResultSet.FETCH_FORWARD;
    private boolean escapeProcessing = true;
    private boolean poolable;
    private boolean closeOnCompletion;

    StatementOptions(JdbcConnection connection, StatementFactory.ResultKind resultKind) {
        this.connection = connection;
        this.resultKind = resultKind;
        this.poolable = this instanceof PreparedStatement;
    }

    final void requireOpen() throws SQLException {
        if (isClosed()) {
            throw SqlExceptions.of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the statement is closed");
        }
    }

    final StatementRequest request(RequestText text, Argument[] arguments, @Nullable List<String> keyColumns)
            throws SQLException {
        requireOpen();
        return new StatementRequest(text, arguments, keyColumns, timeoutSeconds, fetchSize).withMaxRows(maxRows);
    }

    final RequestText text(String sql) throws SQLException {
        String translated = escapeProcessing ? connection.nativeSQL(sql) : sql;
        return SqlExceptions.call(() -> RequestText.plain(translated));
    }

    @Override
    public Connection getConnection() throws SQLException {
        requireOpen();
        return connection;
    }

    @Override
    public int getMaxFieldSize() throws SQLException {
        requireOpen();
        return maxFieldSize;
    }

    @Override
    public void setMaxFieldSize(int size) throws SQLException {
        maxFieldSize = checked(size, "the largest field size");
    }

    @Override
    public int getMaxRows() throws SQLException {
        return (int) Math.min(getLargeMaxRows(), Integer.MAX_VALUE);
    }

    @Override
    public void setMaxRows(int rows) throws SQLException {
        setLargeMaxRows(rows);
    }

    @Override
    public long getLargeMaxRows() throws SQLException {
        requireOpen();
        return maxRows;
    }

    @Override
    public void setLargeMaxRows(long rows) throws SQLException {
        requireOpen();
        SqlExceptions.requireNotNegative(rows, "the largest number of rows");
        maxRows = rows;
    }

    @Override
    public void setEscapeProcessing(boolean enabled) throws SQLException {
        requireOpen();
        escapeProcessing = enabled;
    }

    @Override
    public int getQueryTimeout() throws SQLException {
        requireOpen();
        return timeoutSeconds;
    }

    @Override
    public void setQueryTimeout(int seconds) throws SQLException {
        timeoutSeconds = checked(seconds, "the query timeout");
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        requireOpen();
        return warnings.first();
    }

    @Override
    public void clearWarnings() {
        warnings.clear();
    }

    /** Does nothing, as JDBC asks of a driver without positioned updates. */
    @Override
    public void setCursorName(String name) throws SQLException {
        requireOpen();
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        requireOpen();
        fetchDirection = checkedDirection(direction);
    }

    @Override
    public int getFetchDirection() {
        return fetchDirection;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        fetchSize = checked(rows, "the fetch size");
    }

    @Override
    public int getFetchSize() {
        return fetchSize;
    }

    @Override
    public int getResultSetConcurrency() {
        return ResultSet.CONCUR_READ_ONLY;
    }

    @Override
    public int getResultSetType() {
        return resultKind.type();
    }

    @Override
    public int getResultSetHoldability() {
        return resultKind.holdability();
    }

    @Override
    public void setPoolable(boolean newPoolable) throws SQLException {
        requireOpen();
        poolable = newPoolable;
    }

    @Override
    public boolean isPoolable() throws SQLException {
        requireOpen();
        return poolable;
    }

    @Override
    public void closeOnCompletion() throws SQLException {
        requireOpen();
        closeOnCompletion = true;
    }

    @Override
    public boolean isCloseOnCompletion() throws SQLException {
        requireOpen();
        return closeOnCompletion;
    }

    static int checkedDirection(int direction) throws SQLException {
        if (direction < ResultSet.FETCH_FORWARD || direction > ResultSet.FETCH_UNKNOWN) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, "unknown fetch direction " + direction);
        }
        return direction;
    }

    private int checked(int value, String what) throws SQLException {
        requireOpen();
        SqlExceptions.requireNotNegative(value, what);
        return value;
    }
}

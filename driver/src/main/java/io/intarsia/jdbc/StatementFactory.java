package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The many ways in which a connection is asked for a statement, reduced to two. */
abstract class StatementFactory extends SelfWrapper implements Connection {
    /** What a statement's results are like. */
    record ResultKind(int type, int holdability) {}

    abstract JdbcStatement plain(ResultKind kind) throws SQLException;

    /** The key columns are null if no generated keys are wanted, and empty for all columns. */
    abstract JdbcPreparedStatement prepared(String sql, ResultKind kind, @Nullable List<String> keyColumns)
            throws SQLException;

    abstract WarningChain warnings();

    @Override
    public Statement createStatement() throws SQLException {
        return plain(usual());
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        return createStatement(type, concurrency, getHoldability());
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return plain(nearest(type, concurrency, holdability));
    }

    @Override
    public PreparedStatement prepareStatement(String sql) throws SQLException {
        return prepared(sql, usual(), null);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return prepareStatement(sql, type, concurrency, getHoldability());
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return prepared(sql, nearest(type, concurrency, holdability), null);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
        return prepared(sql, usual(), GeneratedKeyColumns.of(generatedKeys));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int @Nullable [] columns) throws SQLException {
        return prepared(sql, usual(), GeneratedKeyColumns.of(columns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String @Nullable [] columns) throws SQLException {
        return prepared(sql, usual(), GeneratedKeyColumns.of(columns));
    }

    @Override
    public CallableStatement prepareCall(String sql) throws SQLException {
        return PlainCallableStatement.of(prepareStatement(sql));
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return PlainCallableStatement.of(prepareStatement(sql, type, concurrency));
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability) throws SQLException {
        return PlainCallableStatement.of(prepareStatement(sql, type, concurrency, holdability));
    }

    private ResultKind usual() throws SQLException {
        return new ResultKind(ResultSet.TYPE_FORWARD_ONLY, getHoldability());
    }

    /** JDBC asks a driver that lacks a kind of result to give the nearest one, with a warning. */
    private ResultKind nearest(int type, int concurrency, int holdability) throws SQLException {
        if (type < ResultSet.TYPE_FORWARD_ONLY
                || type > ResultSet.TYPE_SCROLL_SENSITIVE
                || (concurrency != ResultSet.CONCUR_READ_ONLY && concurrency != ResultSet.CONCUR_UPDATABLE)) {
            throw SqlExceptions.of(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "unknown result set type " + type + " or concurrency " + concurrency);
        }
        if (type == ResultSet.TYPE_SCROLL_SENSITIVE || concurrency == ResultSet.CONCUR_UPDATABLE) {
            warnings().add("result sets are read-only and do not see later changes", SqlState.WARNING.code());
        }
        return new ResultKind(Math.min(type, ResultSet.TYPE_SCROLL_INSENSITIVE), checkedHoldability(holdability));
    }

    static int checkedHoldability(int holdability) throws SQLException {
        if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT && holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, "unknown holdability " + holdability);
        }
        return holdability;
    }
}

package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.Federations;
import io.intarsia.federation.session.Session;
import io.intarsia.federation.session.StatementRequest;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.sql.Array;
import java.sql.Blob;
import java.sql.ClientInfoStatus;
import java.sql.Clob;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Struct;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A connection: one session of a federation. It holds connections to sites only during a transaction. */
final class JdbcConnection extends StatementFactory {
    private static final String APPLICATION_NAME = "application_name";

    private final ConnectionUrl address;
    private final Federations.Lease lease;
    private final Session session;
    private final WarningChain warnings = new WarningChain();
    private final ColumnValues columnValues;
    private final ParameterValues parameterValues;
    private int holdability = ResultSet.CLOSE_CURSORS_AT_COMMIT;
    private int networkTimeout;
    private int savepoints;

    /** Takes over the lease. */
    JdbcConnection(ConnectionUrl address, Federations.Lease lease) {
        this.address = address;
        this.lease = lease;
        this.session =
                new Session(lease.federation(), address.properties().getOrDefault(ConnectionUrl.APPLICATION_NAME, ""));
        JdbcTemporals moments = new JdbcTemporals();
        this.columnValues = new ColumnValues(session::timeZone, moments);
        this.parameterValues = new ParameterValues(address.stringType(), moments);
    }

    Session session() throws SQLException {
        requireOpen();
        return session;
    }

    void requireOpen() throws SQLException {
        if (session.isClosed()) {
            throw SqlExceptions.of(SqlState.CONNECTION_DOES_NOT_EXIST, "the connection is closed");
        }
    }

    void cancel(StatementRequest request) {
        session.cancel(request);
    }

    String url() {
        return address.url();
    }

    ColumnValues columnValues() {
        return columnValues;
    }

    ParameterValues parameterValues() {
        return parameterValues;
    }

    @Override
    WarningChain warnings() {
        return warnings;
    }

    @Override
    JdbcStatement plain(ResultKind kind) throws SQLException {
        requireOpen();
        return new JdbcStatement(this, kind);
    }

    @Override
    JdbcPreparedStatement prepared(String sql, ResultKind kind, @Nullable List<String> keyColumns) throws SQLException {
        String translated = nativeSQL(sql);
        return new JdbcPreparedStatement(this, kind, SqlExceptions.call(() -> session.prepare(translated)), keyColumns);
    }

    @Override
    public String nativeSQL(String sql) throws SQLException {
        requireOpen();
        return sql.indexOf('{') < 0 ? sql : org.postgresql.core.Parser.replaceProcessing(sql, true, true);
    }

    @Override
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        if (session().autoCommit() != autoCommit) {
            SqlExceptions.run(() -> session.setAutoCommit(autoCommit));
        }
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        return session().autoCommit();
    }

    @Override
    public void commit() throws SQLException {
        requireManualCommit("commit");
        SqlExceptions.run(session::commit);
    }

    @Override
    public void rollback() throws SQLException {
        requireManualCommit("roll back");
        SqlExceptions.run(session::rollback);
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return set(new JdbcSavepoint(savepoints++, null));
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        return set(new JdbcSavepoint(0, name));
    }

    private Savepoint set(JdbcSavepoint savepoint) throws SQLException {
        requireManualCommit("set a savepoint");
        command("savepoint " + savepoint.sql());
        return savepoint;
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        command("rollback to savepoint " + JdbcSavepoint.from(savepoint).sql());
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        JdbcSavepoint own = JdbcSavepoint.from(savepoint);
        command("release savepoint " + own.sql());
        own.markReleased();
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        requireNoTransaction("the read-only mode");
        session.setReadOnly(readOnly);
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return session().isReadOnly();
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        requireNoTransaction("the isolation level");
        change("default_transaction_isolation", IsolationLevels.name(level));
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        return IsolationLevels.level(session().setting("transaction_isolation"));
    }

    @Override
    public void close() throws SQLException {
        SqlExceptions.run(this::release);
    }

    private void release() {
        try (lease) {
            session.close();
        }
    }

    @Override
    public boolean isClosed() {
        return session.isClosed();
    }

    /** The sites' connections are checked as they are taken from their pools, and a site that is down spoils no session. */
    @Override
    public boolean isValid(int seconds) throws SQLException {
        SqlExceptions.requireNotNegative(seconds, "the timeout");
        return !isClosed();
    }

    @Override
    public void abort(@Nullable Executor executor) throws SQLException {
        if (executor == null) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, "abort needs an executor");
        }
        session.abort();
        executor.execute(this::release);
    }

    @Override
    public void setNetworkTimeout(@Nullable Executor executor, int milliseconds) throws SQLException {
        SqlExceptions.requireNotNegative(milliseconds, "the network timeout");
        session().setNetworkTimeout(milliseconds);
        networkTimeout = milliseconds;
    }

    @Override
    public int getNetworkTimeout() throws SQLException {
        requireOpen();
        return networkTimeout;
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        requireOpen();
        return new JdbcDatabaseMetaData(this);
    }

    /** Does nothing, as JDBC asks of a driver that cannot change its catalog. */
    @Override
    public void setCatalog(String catalog) throws SQLException {
        requireOpen();
    }

    @Override
    public String getCatalog() throws SQLException {
        return session().database();
    }

    @Override
    public void setSchema(@Nullable String schema) throws SQLException {
        change("search_path", schema == null ? null : '"' + schema.replace("\"", "\"\"") + '"');
    }

    @Override
    public String getSchema() throws SQLException {
        requireOpen();
        return SchemaTableName.PUBLIC;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        requireOpen();
        return warnings.first();
    }

    @Override
    public void clearWarnings() throws SQLException {
        requireOpen();
        warnings.clear();
    }

    @Override
    public void setHoldability(int newHoldability) throws SQLException {
        requireOpen();
        holdability = checkedHoldability(newHoldability);
    }

    @Override
    public int getHoldability() throws SQLException {
        requireOpen();
        return holdability;
    }

    @Override
    public void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
        try {
            requireOpen();
            if (name.equals(ConnectionUrl.APPLICATION_NAME)) {
                change(APPLICATION_NAME, Objects.requireNonNullElse(value, ""));
            } else {
                warnings.add(
                        "the client info property " + name + " is not supported",
                        SqlState.FEATURE_NOT_SUPPORTED.code());
            }
        } catch (SQLException failure) {
            throw new SQLClientInfoException(
                    failure.getMessage(),
                    failure.getSQLState(),
                    Map.of(name, ClientInfoStatus.REASON_UNKNOWN),
                    failure);
        }
    }

    @Override
    public void setClientInfo(Properties properties) throws SQLClientInfoException {
        setClientInfo(ConnectionUrl.APPLICATION_NAME, properties.getProperty(ConnectionUrl.APPLICATION_NAME));
    }

    @Override
    public @Nullable String getClientInfo(String name) throws SQLException {
        return getClientInfo().getProperty(name);
    }

    @Override
    public Properties getClientInfo() throws SQLException {
        Properties properties = new Properties();
        properties.setProperty(ConnectionUrl.APPLICATION_NAME, session().setting(APPLICATION_NAME));
        return properties;
    }

    @Override
    public Map<String, Class<?>> getTypeMap() throws SQLException {
        requireOpen();
        return new HashMap<>();
    }

    @Override
    public void setTypeMap(Map<String, Class<?>> types) throws SQLException {
        requireOpen();
        ColumnValues.requireNoMapping(types);
    }

    @Override
    public @Nullable Array createArrayOf(String typeName, Object @Nullable [] elements) throws SQLException {
        requireOpen();
        SqlType type = SqlExceptions.call(() -> session.type(typeName)).array();
        return elements == null ? null : new JdbcArray(this, type, parameterValues.elements(elements, type));
    }

    @Override
    public Blob createBlob() throws SQLException {
        throw SqlExceptions.unsupported("createBlob (use setBytes or setBinaryStream)");
    }

    @Override
    public Clob createClob() throws SQLException {
        throw SqlExceptions.unsupported("createClob (use setString or setCharacterStream)");
    }

    @Override
    public NClob createNClob() throws SQLException {
        throw SqlExceptions.unsupported("NClob");
    }

    @Override
    public SQLXML createSQLXML() throws SQLException {
        throw SqlExceptions.unsupported("SQLXML");
    }

    @Override
    public Struct createStruct(String typeName, Object[] attributes) throws SQLException {
        throw SqlExceptions.unsupported("Struct");
    }

    private void command(String sql) throws SQLException {
        requireOpen();
        SqlExceptions.run(() -> session.execute(StatementRequest.of(sql)));
    }

    private void change(String setting, @Nullable String value) throws SQLException {
        requireOpen();
        SqlExceptions.run(() -> session.change(setting, value));
    }

    private void requireManualCommit(String action) throws SQLException {
        if (getAutoCommit()) {
            throw SqlExceptions.of(SqlState.NO_ACTIVE_SQL_TRANSACTION, "cannot " + action + " in auto-commit mode");
        }
    }

    private void requireNoTransaction(String property) throws SQLException {
        if (session().inTransaction()) {
            throw SqlExceptions.of(
                    SqlState.ACTIVE_SQL_TRANSACTION, "cannot change " + property + " in the middle of a transaction");
        }
    }
}

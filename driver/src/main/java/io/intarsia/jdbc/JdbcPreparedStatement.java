package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.RequestText;
import io.intarsia.federation.session.Session;
import io.intarsia.federation.session.StatementDescription;
import io.intarsia.federation.session.StatementRequest;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement with fixed SQL and parameters. It is planned when it first runs, and the plan belongs to the federation. */
final class JdbcPreparedStatement extends ParameterSetters {
    private final RequestText text;
    private final @Nullable List<String> keyColumns;
    private final @Nullable Argument[] arguments;

    JdbcPreparedStatement(
            JdbcConnection connection,
            StatementFactory.ResultKind resultKind,
            RequestText text,
            @Nullable List<String> keyColumns) {
        super(connection, resultKind);
        this.text = text;
        this.keyColumns = keyColumns;
        this.arguments = new Argument[text.parameterCount()];
    }

    @Override
    void set(int number, Argument argument) throws SQLException {
        requireOpen();
        arguments[SqlExceptions.index(number, arguments.length, "parameter")] = argument;
    }

    @Override
    StatementRequest request(String sql, @Nullable List<String> otherKeyColumns) throws SQLException {
        throw SqlExceptions.of(SqlState.WRONG_OBJECT_TYPE, "a prepared statement cannot be given other SQL");
    }

    @Override
    public void clearParameters() {
        Arrays.fill(arguments, null);
    }

    @Override
    public boolean execute() throws SQLException {
        return run(request());
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        return query(request());
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        return update(request());
    }

    @Override
    public void addBatch() throws SQLException {
        addToBatch(request());
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        return describe().heading().map(JdbcResultSetMetaData::new).orElse(null);
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        return new JdbcParameterMetaData(describe().parameters());
    }

    /** The SQL without the values, which may be secret. */
    @Override
    public String toString() {
        return text.toString();
    }

    private StatementRequest request() throws SQLException {
        Argument[] given = new Argument[arguments.length];
        for (int i = 0; i < given.length; i++) {
            Argument argument = arguments[i];
            if (argument == null) {
                throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, "no value is given for parameter " + (i + 1));
            }
            given[i] = argument;
        }
        return request(text, given, keyColumns);
    }

    private StatementDescription describe() throws SQLException {
        requireOpen();
        Session session = connection.session();
        List<SqlType> types = Arrays.stream(arguments)
                .map(argument -> argument == null ? SqlType.UNKNOWN : argument.type())
                .toList();
        return SqlExceptions.call(() -> session.describe(text, types, keyColumns));
    }
}

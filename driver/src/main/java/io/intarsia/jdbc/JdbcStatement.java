package io.intarsia.jdbc;

import io.intarsia.federation.session.StatementRequest;
import io.intarsia.sql.type.Argument;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is given its SQL each time it runs. */
class JdbcStatement extends RunningStatement {
    JdbcStatement(JdbcConnection connection, StatementFactory.ResultKind resultKind) {
        super(connection, resultKind);
    }

    StatementRequest request(String sql, @Nullable List<String> keyColumns) throws SQLException {
        return request(text(sql), new Argument[0], keyColumns);
    }

    @Override
    public ResultSet executeQuery(String sql) throws SQLException {
        return query(request(sql, null));
    }

    @Override
    public boolean execute(String sql) throws SQLException {
        return run(request(sql, null));
    }

    @Override
    public boolean execute(String sql, int generatedKeys) throws SQLException {
        return run(request(sql, GeneratedKeyColumns.of(generatedKeys)));
    }

    @Override
    public boolean execute(String sql, int[] columns) throws SQLException {
        return run(request(sql, GeneratedKeyColumns.of(columns)));
    }

    @Override
    public boolean execute(String sql, String[] columns) throws SQLException {
        return run(request(sql, GeneratedKeyColumns.of(columns)));
    }

    @Override
    public int executeUpdate(String sql) throws SQLException {
        return narrow(executeLargeUpdate(sql));
    }

    @Override
    public int executeUpdate(String sql, int generatedKeys) throws SQLException {
        return narrow(executeLargeUpdate(sql, generatedKeys));
    }

    @Override
    public int executeUpdate(String sql, int[] columns) throws SQLException {
        return narrow(executeLargeUpdate(sql, columns));
    }

    @Override
    public int executeUpdate(String sql, String[] columns) throws SQLException {
        return narrow(executeLargeUpdate(sql, columns));
    }

    @Override
    public long executeLargeUpdate(String sql) throws SQLException {
        return update(request(sql, null));
    }

    @Override
    public long executeLargeUpdate(String sql, int generatedKeys) throws SQLException {
        return update(request(sql, GeneratedKeyColumns.of(generatedKeys)));
    }

    @Override
    public long executeLargeUpdate(String sql, int[] columns) throws SQLException {
        return update(request(sql, GeneratedKeyColumns.of(columns)));
    }

    @Override
    public long executeLargeUpdate(String sql, String[] columns) throws SQLException {
        return update(request(sql, GeneratedKeyColumns.of(columns)));
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        addToBatch(request(sql, null));
    }
}

package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** A savepoint set through JDBC. It has the name that pgjdbc would give it, so SQL can refer to it too. */
final class JdbcSavepoint implements Savepoint {
    private final int id;
    private final @Nullable String name;
    private boolean released;

    JdbcSavepoint(int id, @Nullable String name) {
        this.id = id;
        this.name = name;
    }

    static JdbcSavepoint from(Savepoint savepoint) throws SQLException {
        if (savepoint instanceof JdbcSavepoint own) {
            return own;
        }
        throw SqlExceptions.of(SqlState.INVALID_SAVEPOINT_SPECIFICATION, "the savepoint is not one of this driver's");
    }

    @Override
    public int getSavepointId() throws SQLException {
        requireLive();
        if (name != null) {
            throw SqlExceptions.of(SqlState.WRONG_OBJECT_TYPE, "a named savepoint has no id");
        }
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        requireLive();
        if (name == null) {
            throw SqlExceptions.of(SqlState.WRONG_OBJECT_TYPE, "the savepoint has no name");
        }
        return name;
    }

    String sql() throws SQLException {
        requireLive();
        return name == null ? "jdbc_savepoint_" + id : '"' + name.replace("\"", "\"\"") + '"';
    }

    void markReleased() {
        released = true;
    }

    private void requireLive() throws SQLException {
        if (released) {
            throw SqlExceptions.of(SqlState.SAVEPOINT_EXCEPTION, "the savepoint has been released");
        }
    }
}

package io.intarsia.xa.connection;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Something done through JDBC. */
@FunctionalInterface
public interface JdbcCall<T extends @Nullable Object> {
    T call() throws SQLException;
}

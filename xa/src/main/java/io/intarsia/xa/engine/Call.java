package io.intarsia.xa.engine;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Something done through JDBC. */
@FunctionalInterface
public interface Call<T extends @Nullable Object> {
    T call() throws SQLException;
}

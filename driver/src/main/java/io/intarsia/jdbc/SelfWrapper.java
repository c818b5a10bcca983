package io.intarsia.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A JDBC object that stands for no one site's object, and so unwraps only to itself. */
abstract class SelfWrapper implements Wrapper {
    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return unwrap(this, type);
    }

    static <T> T unwrap(Wrapper wrapper, Class<T> type) throws SQLException {
        if (!type.isInstance(wrapper)) {
            throw new SQLException("cannot unwrap to " + type.getName());
        }
        return type.cast(wrapper);
    }
}

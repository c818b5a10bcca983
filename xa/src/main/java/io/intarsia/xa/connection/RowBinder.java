package io.intarsia.xa.connection;

import java.sql.PreparedStatement;
import java.sql.SQLException;

/** Sets the parameters of one row of a batch. It may be asked for the same row again. */
@FunctionalInterface
public interface RowBinder {
    void bind(PreparedStatement statement, int row) throws SQLException;
}

package io.intarsia.federation.catalog.objects;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Takes in one row of a site's catalog. */
@FunctionalInterface
public interface RowReader {
    void read(ResultSet row) throws SQLException;

    default void readAll(ResultSet rows) throws SQLException {
        try (rows) {
            while (rows.next()) {
                read(rows);
            }
        }
    }

    default void readAll(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int index = 0; index < parameters.length; index++) {
                statement.setObject(index + 1, parameters[index]);
            }
            readAll(statement.executeQuery());
        }
    }
}

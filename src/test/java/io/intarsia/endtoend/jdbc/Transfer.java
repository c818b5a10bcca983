package io.intarsia.endtoend.jdbc;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A program that knows only JDBC. It runs in a JVM of its own, where the all-in-one jar is the only library. */
final class Transfer {
    private Transfer() {}

    public static void main(String[] arguments) throws SQLException {
        // Never closed: the driver must not keep the JVM alive even so.
        Connection connection = DriverManager.getConnection(arguments[0]);
        connection.setAutoCommit(false);
        Statement statement = connection.createStatement();
        statement.executeUpdate("update account set balance = balance - 30 where id = 1");
        statement.executeUpdate("update account set balance = balance + 30 where id = 2");
        connection.commit();
        ResultSet rows = statement.executeQuery("select owner, balance from account order by owner");
        while (rows.next()) {
            System.out.println(rows.getString(1) + " " + rows.getInt(2));
        }
        DriverManager.drivers()
                .forEach(driver -> System.out.println(driver.getClass().getName()));
    }
}

package io.intarsia.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** JDBC's numbers for the isolation levels, against PostgreSQL's names. */
final class IsolationLevels {
    private static final Map<Integer, String> NAMES = Map.of(
            Connection.TRANSACTION_READ_UNCOMMITTED, "read uncommitted",
            Connection.TRANSACTION_READ_COMMITTED, "read committed",
            Connection.TRANSACTION_REPEATABLE_READ, "repeatable read",
            Connection.TRANSACTION_SERIALIZABLE, "serializable");

    private IsolationLevels() {}

    static boolean isKnown(int level) {
        return NAMES.containsKey(level);
    }

    static String name(int level) throws SQLException {
        String name = NAMES.get(level);
        if (name == null) {
            throw SqlExceptions.unsupported("transaction isolation level " + level);
        }
        return name;
    }

    static int level(String name) {
        return NAMES.entrySet().stream()
                .filter(entry -> entry.getValue().equals(name))
                .findFirst()
                .orElseThrow()
                .getKey();
    }
}

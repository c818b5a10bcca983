package io.intarsia.h2.ddl;

import io.intarsia.federation.connector.AutoCommitDdl;
import io.intarsia.federation.define.DdlStep;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;

/** Runs H2's DDL beside a transaction, whose writes it would otherwise commit. */
final class H2AutoCommitDdl implements AutoCommitDdl {
    private static final String LOCKED_TABLES = """
            SELECT '"' || REPLACE(TABLE_SCHEMA, '"', '""') || '"."' || REPLACE(TABLE_NAME, '"', '""') || '"'
            FROM INFORMATION_SCHEMA.LOCKS WHERE SESSION_ID = SESSION_ID()""";

    @Override
    public Set<String> writtenTables(Connection connection) throws SQLException {
        Set<String> tables = new HashSet<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(LOCKED_TABLES)) {
            while (rows.next()) {
                tables.add(rows.getString(1));
            }
        }
        return tables;
    }

    @Override
    public boolean execute(Connection connection, String sql, int lockWaitMillis) throws SQLException {
        int before;
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT LOCK_TIMEOUT()")) {
            row.next();
            before = row.getInt(1);
        }
        DdlStep.execute(connection, "SET LOCK_TIMEOUT " + lockWaitMillis);
        try {
            return DdlStep.execute(connection, sql);
        } finally {
            DdlStep.execute(connection, "SET LOCK_TIMEOUT " + before);
        }
    }
}

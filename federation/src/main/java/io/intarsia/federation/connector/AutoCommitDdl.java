package io.intarsia.federation.connector;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;

/** What is needed of an engine that commits each DDL statement at once. Such DDL runs on a connection of its own. */
public interface AutoCommitDdl {
    /** The tables, as in the site's SQL, that the connection's transaction has written. DDL on them would wait for it. */
    Set<String> writtenTables(Connection connection) throws SQLException;

    /** Runs a statement, which waits at most so long for a lock. */
    boolean execute(Connection connection, String sql, int lockWaitMillis) throws SQLException;
}

package io.intarsia.xa.connection;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** One connection's idle prepared statements. A statement in use is out of the cache, so its SQL can be open twice. */
final class PreparedStatementCache {
    private static final int CAPACITY = 256;
    private static final int LONGEST_SQL = 20_000;

    private final Connection connection;

    /** The least recently used comes first. */
    private final Map<String, PreparedStatement> idle = new LinkedHashMap<>();

    PreparedStatementCache(Connection connection) {
        this.connection = connection;
    }

    PreparedStatement take(String sql) throws SQLException {
        PreparedStatement cached = idle.remove(sql);
        return cached != null ? cached : connection.prepareStatement(sql);
    }

    void giveBack(String sql, PreparedStatement statement) throws SQLException {
        if (sql.length() > LONGEST_SQL || idle.putIfAbsent(sql, statement) != null) {
            statement.close();
        } else if (idle.size() > CAPACITY) {
            Iterator<PreparedStatement> oldest = idle.values().iterator();
            oldest.next().close();
            oldest.remove();
        }
    }

    void clear() throws SQLException {
        for (PreparedStatement statement : idle.values()) {
            statement.close();
        }
        idle.clear();
    }
}

package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.InternalTable;
import java.sql.SQLException;
import java.util.List;

/** Makes one of two copies of a table of the driver's, which two roles have each filled in a schema of their own. */
final class PostgresInternalTableMerge {
    private static final String LOGS = "INSERT INTO %2$s TABLE %1$s ON CONFLICT DO NOTHING";

    /** Both have counted away from zero, unless the sequence is a most unusual one. */
    private static final String COUNTERS = """
            INSERT INTO %2$s AS kept TABLE %1$s ON CONFLICT (id) DO UPDATE
            SET last_value = excluded.last_value, called = excluded.called
            WHERE (abs(excluded.last_value::numeric), excluded.called) > (abs(kept.last_value::numeric), kept.called)""";

    private static final String CATALOG = """
            INSERT INTO %2$s AS kept TABLE %1$s ON CONFLICT (kind, name) DO UPDATE
            SET format = excluded.format, revision = excluded.revision, definition = excluded.definition
            WHERE kept.definition IS NULL""";
    private static final String CONTRADICTIONS =
            "SELECT name FROM %1$s one JOIN %2$s other USING (kind, name) WHERE one.definition <> other.definition ORDER BY 1";

    private PostgresInternalTableMerge() {}

    /** Drops the stray. Needs a transaction. */
    static void merge(PostgresSiteConnection link, InternalTable table, String stray, String kept) throws SQLException {
        link.executeOnce("LOCK TABLE " + stray);
        if (table == InternalTable.LOGS) {
            link.executeOnce(LOGS.formatted(stray, kept));
        } else if (table == InternalTable.COUNTERS) {
            link.executeOnce(COUNTERS.formatted(stray, kept));
        } else if (table == InternalTable.CATALOG) {
            List<String> names = link.query(CONTRADICTIONS.formatted(stray, kept), row -> row.getString(1));
            if (!names.isEmpty()) {
                throw new SQLException(
                        "tables %s and %s must become one, but they describe %s differently; delete the rows that are wrong from either"
                                .formatted(stray, kept, names),
                        "55000");
            }
            link.executeOnce(CATALOG.formatted(stray, kept));
        }

        link.executeOnce("DROP TABLE " + stray);
    }
}

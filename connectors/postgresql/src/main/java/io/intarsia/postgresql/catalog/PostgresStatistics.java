package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.StatisticsReader;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads what ANALYZE has found, and scales it to each table's present size. */
final class PostgresStatistics implements StatisticsReader {
    // The size of a table that is being altered cannot be had without waiting, perhaps for the asker's own transaction.
    private static final String ROWS = """
            select nspname, relname, case when reltuples > 0 and relpages > 0 then reltuples / relpages * coalesce(pages, relpages)
                            when relkind = 'r' then greatest(pg_stat_get_live_tuples(c.oid), 50 * pages)
                            else reltuples end
            from pg_class c join pg_namespace n on n.oid = relnamespace, lateral (
              select case when c.oid not in (select relation from pg_locks where mode = 'AccessExclusiveLock' and relation is not null)
                          then pg_relation_size(c.oid) / current_setting('block_size')::int end) size(pages)
            where relkind in ('r', 'p', 'm') and nspname not in ('pg_catalog', 'information_schema')""";
    private static final String COLUMNS = """
            select name, attname, n_distinct, null_frac, histogram_bounds::text::text[], most_common_vals::text::text[], most_common_freqs
            from unnest(?::text[]) name join pg_class c on c.oid = to_regclass(name) join pg_namespace n on n.oid = relnamespace
            join pg_stats on schemaname = nspname and tablename = relname""";

    @Override
    public Map<String, Double> rowCounts(Connection connection) throws SQLException {
        Map<String, Double> counts = new HashMap<>();
        RowReader reader = row ->
                counts.put(SqlText.quote(row.getString(1)) + "." + SqlText.quote(row.getString(2)), row.getDouble(3));
        reader.readAll(connection, ROWS);
        return counts;
    }

    @Override
    public Map<String, Map<String, Sample>> samples(Connection connection, List<String> tables) throws SQLException {
        Map<String, Map<String, Sample>> samples = new HashMap<>();
        RowReader reader = row -> samples.computeIfAbsent(row.getString(1), any -> new HashMap<>())
                .put(SqlText.quote(row.getString(2)), sample(row));
        reader.readAll(connection, COLUMNS, (Object) tables.toArray(String[]::new));
        return samples;
    }

    @Override
    public boolean hasHistograms() {
        return true;
    }

    private static Sample sample(ResultSet row) throws SQLException {
        List<Object> values = elements(row, 6);
        List<Object> shares = elements(row, 7);
        Map<String, Double> common = new HashMap<>();
        for (int index = 0; index < values.size() && values.size() == shares.size(); index++) {
            common.put(String.valueOf(values.get(index)), ((Number) shares.get(index)).doubleValue());
        }
        return new Sample(
                row.getDouble(3),
                row.getDouble(4),
                elements(row, 5).stream().map(String::valueOf).toList(),
                common);
    }

    private static List<Object> elements(ResultSet row, int column) throws SQLException {
        java.sql.Array array = row.getArray(column);
        return array == null ? List.of() : Arrays.asList((Object[]) array.getArray());
    }
}

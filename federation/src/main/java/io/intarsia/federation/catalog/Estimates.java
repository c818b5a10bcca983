package io.intarsia.federation.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.xa.site.Site;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** The sites' own statistics, read when a plan first needs them and kept for a while. A site that fails has none. */
final class Estimates {
    private static final Duration KEPT = Duration.ofMinutes(1);
    private static final int H2_SAMPLE = 10_000;
    private static final int H2_UNKNOWN_SELECTIVITY = 50;
    private static final String NAME = """
            '"' || replace(%s, '"', '""') || '"."' || replace(%s, '"', '""') || '"'""";
    // The size of a table that is being altered cannot be had without waiting, perhaps for the asker's own transaction.
    private static final String POSTGRES_ROWS = """
            select %s, case when reltuples > 0 and relpages > 0 then reltuples / relpages * coalesce(pages, relpages)
                            when relkind = 'r' then greatest(pg_stat_get_live_tuples(c.oid), 50 * pages)
                            else reltuples end
            from pg_class c join pg_namespace n on n.oid = relnamespace, lateral (
              select case when c.oid not in (select relation from pg_locks where mode = 'AccessExclusiveLock' and relation is not null)
                          then pg_relation_size(c.oid) / current_setting('block_size')::int end) size(pages)
            where relkind in ('r', 'p', 'm') and nspname not in ('pg_catalog', 'information_schema')""".formatted(NAME.formatted("nspname", "relname"));
    private static final String POSTGRES_COLUMNS = """
            select name, attname, n_distinct, null_frac, histogram_bounds::text::text[], most_common_vals::text::text[], most_common_freqs
            from unnest(?::text[]) name join pg_class c on c.oid = to_regclass(name) join pg_namespace n on n.oid = relnamespace
            join pg_stats on schemaname = nspname and tablename = relname""";
    private static final String H2_NAME = NAME.formatted("TABLE_SCHEMA", "TABLE_NAME");
    private static final String H2_ROWS = "SELECT " + H2_NAME
            + ", ROW_COUNT_ESTIMATE FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'";
    private static final String H2_COLUMNS = "SELECT " + H2_NAME
            + ", COLUMN_NAME, SELECTIVITY FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'";

    /**
     * A column's statistics, with its values as text.
     *
     * @param distinct the number of distinct values, or if negative their share of the rows
     */
    record Sample(double distinct, double nullShare, List<String> bounds, Map<String, Double> common) {}

    private record Stored(String site, String table) {}

    private final Cache<String, Map<String, Double>> rows =
            Caffeine.newBuilder().expireAfterWrite(KEPT).executor(Runnable::run).build();
    private final Cache<Stored, Map<String, Sample>> columns =
            Caffeine.newBuilder().expireAfterWrite(KEPT).executor(Runnable::run).build();

    void forget() {
        rows.invalidateAll();
        columns.invalidateAll();
    }

    Optional<Double> rows(Site site, String table) {
        Map<String, Double> known = rows.get(site.name(), any -> {
            Map<String, Double> found = new HashMap<>();
            ask(
                    site,
                    row -> found.put(row.getString(1), row.getDouble(2)),
                    site.engine() == Engine.H2 ? H2_ROWS : POSTGRES_ROWS);
            return found;
        });
        return Optional.ofNullable(known.get(table)).filter(count -> count > 0);
    }

    /**
     * The statistics of a table's columns, by their quoted names.
     *
     * @param neighbours the tables of the site that are likely to be asked about next, this one among them
     */
    Map<String, Sample> columns(Site site, String table, Supplier<List<String>> neighbours) {
        Map<String, Sample> known = columns.getIfPresent(new Stored(site.name(), table));
        if (known != null) {
            return known;
        }
        Map<String, Map<String, Sample>> found = new HashMap<>();
        neighbours.get().forEach(name -> found.put(name, new HashMap<>()));
        boolean h2 = site.engine() == Engine.H2;
        RowReader reader = row -> {
            Map<String, Sample> samples = found.computeIfAbsent(row.getString(1), any -> new HashMap<>());
            if (!h2 || row.getInt(3) != H2_UNKNOWN_SELECTIVITY) {
                samples.put(SqlText.quote(row.getString(2)), h2 ? h2Sample(row.getInt(3)) : postgresSample(row));
            }
        };
        ask(
                site,
                reader,
                h2 ? H2_COLUMNS : POSTGRES_COLUMNS,
                h2 ? new Object[0] : new Object[] {found.keySet().toArray(String[]::new)});
        found.forEach((name, samples) -> columns.put(new Stored(site.name(), name), samples));
        return found.getOrDefault(table, Map.of());
    }

    /** H2 gives the percentage of distinct values in a sample. A low one means few values, however many rows there are. */
    private static Sample h2Sample(int selectivity) {
        double share = Math.max(selectivity, 1) / 100.0;
        return new Sample(selectivity < 10 ? share * H2_SAMPLE : -share, 0, List.of(), Map.of());
    }

    private static Sample postgresSample(ResultSet row) throws SQLException {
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

    private static void ask(Site site, RowReader reader, String sql, Object... parameters) {
        try {
            site.aside(connection -> {
                reader.readAll(connection, sql, parameters);
                return true;
            });
        } catch (SqlError failure) {
            LoggerFactory.getLogger(Estimates.class)
                    .debug("Planning without the statistics of site {}", site.name(), failure);
        }
    }
}

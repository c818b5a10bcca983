package io.intarsia.h2.catalog;

import io.intarsia.federation.catalog.StatisticsReader;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads H2's counts of rows and the selectivity of its columns. */
final class H2Statistics implements StatisticsReader {
    private static final int SAMPLED_ROWS = 10_000;
    private static final int UNKNOWN_SELECTIVITY = 50;
    private static final String ROWS = """
            SELECT TABLE_SCHEMA, TABLE_NAME, ROW_COUNT_ESTIMATE FROM INFORMATION_SCHEMA.TABLES
            WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'""";
    private static final String COLUMNS = """
            SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, SELECTIVITY FROM INFORMATION_SCHEMA.COLUMNS
            WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'""";

    @Override
    public Map<String, Double> rowCounts(Connection connection) throws SQLException {
        Map<String, Double> counts = new HashMap<>();
        RowReader reader = row -> counts.put(H2CatalogReader.qualified(row), row.getDouble(3));
        reader.readAll(connection, ROWS);
        return counts;
    }

    @Override
    public Map<String, Map<String, Sample>> samples(Connection connection, List<String> tables) throws SQLException {
        Map<String, Map<String, Sample>> samples = new HashMap<>();
        RowReader reader = row -> {
            Map<String, Sample> columns =
                    samples.computeIfAbsent(H2CatalogReader.qualified(row), any -> new HashMap<>());
            if (row.getInt(4) != UNKNOWN_SELECTIVITY) {
                columns.put(SqlText.quote(row.getString(3)), sample(row.getInt(4)));
            }
        };
        reader.readAll(connection, COLUMNS);
        return samples;
    }

    @Override
    public boolean hasHistograms() {
        return false;
    }

    /** H2 gives the percentage of distinct values in a sample. A low one means few values, however many rows there are. */
    private static Sample sample(int selectivity) {
        double share = Math.max(selectivity, 1) / 100.0;
        return new Sample(selectivity < 10 ? share * SAMPLED_ROWS : -share, 0, List.of(), Map.of());
    }
}

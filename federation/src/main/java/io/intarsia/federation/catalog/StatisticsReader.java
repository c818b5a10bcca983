package io.intarsia.federation.catalog;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** Reads the statistics that a site keeps, without waiting for any lock. Tables and columns go by their quoted names. */
public interface StatisticsReader {
    /**
     * A column's statistics, with its values as text.
     *
     * @param distinct the number of distinct values, or if negative their share of the rows
     */
    record Sample(double distinct, double nullShare, List<String> bounds, Map<String, Double> common) {}

    /** The estimated number of rows of every table. */
    Map<String, Double> rowCounts(Connection connection) throws SQLException;

    /** By table and column, for these tables and perhaps for others. What the site knows nothing of is left out. */
    Map<String, Map<String, Sample>> samples(Connection connection, List<String> tables) throws SQLException;

    /** Whether samples have bounds and common values. Of a fragment's copies, one that has them is asked. */
    boolean hasHistograms();
}

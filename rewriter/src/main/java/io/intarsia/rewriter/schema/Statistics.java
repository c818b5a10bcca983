package io.intarsia.rewriter.schema;

import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the sites know about their data, and how far away they are. It steers plans, never results. */
public interface Statistics {
    double rows(Fragment fragment);

    Optional<Distribution> distribution(Fragment fragment, TableColumn column);

    /** Whether the site is believed to answer. A plan reads other copies where it can, and is made anew when this changes. */
    boolean isUp(String site);

    /** The time of one round trip, in microseconds. */
    double latency(String site);

    /**
     * A column's values within one fragment.
     *
     * @param bounds ascending values that split the rest into equally large parts; empty if unknown
     * @param common the most frequent values, each with its share of all rows
     */
    record Distribution(double distinctValues, double nullShare, List<Object> bounds, Map<Object, Double> common) {}
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.sql.type.SqlType;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The price of moving rows, in microseconds: messages times latency, bytes over bandwidth, and work at both ends. */
final class CostModel {
    /** A site's parsing and planning of one more query. */
    private static final double QUERY = 100;

    private static final double ROW = 1;
    private static final double BYTES_PER_MICROSECOND = 12.5;
    private static final double FIXED_WIDTH = 8;
    private static final double TEXT_WIDTH = 24;

    /** Latency counts in whole steps, since on a busy machine a smaller difference is noise and a plan is kept. */
    private static final double LATENCY_STEP = 5000;

    private final Statistics statistics;

    CostModel(Statistics statistics) {
        this.statistics = statistics;
    }

    static double perRow(List<? extends Expression> columns) {
        return ROW
                + columns.stream().mapToDouble(column -> width(column.type())).sum() / BYTES_PER_MICROSECOND;
    }

    private static double width(SqlType type) {
        return switch (type.kind()) {
            case TEXT, VARCHAR, CHAR -> type.precision() > 0 ? Math.min(type.precision(), 2 * TEXT_WIDTH) : TEXT_WIDTH;
            case BYTEA, JSON, JSONB, ARRAY, OTHER -> 4 * TEXT_WIDTH;
            default -> FIXED_WIDTH;
        };
    }

    /** Asking the pieces' sites, all at once, one more time. */
    double roundTrip(DistributedRelation spread) {
        return QUERY
                + spread.pieces().stream()
                        .filter(PlanPiece::isAtSite)
                        .mapToDouble(
                                piece -> latency(nearestFirst(piece.sites()).get(0)))
                        .max()
                        .orElse(0);
    }

    /** Sites that are about equally far away keep the file's order. */
    List<String> nearestFirst(List<String> sites) {
        if (sites.size() == 1) {
            return sites;
        }
        Map<String, Double> latencies = sites.stream().collect(Collectors.toMap(site -> site, this::latency));
        return sites.stream().sorted(Comparator.comparing(latencies::get)).toList();
    }

    private double latency(String site) {
        return QUERY + Math.floor(statistics.latency(site) / LATENCY_STEP) * LATENCY_STEP;
    }
}

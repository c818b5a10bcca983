package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.localize.Localizer;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Statistics;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the steps that place one statement share.
 *
 * @param sendsRows whether the driver may send rows or keys to the sites
 */
record PlanningContext(
        Schema schema,
        ExecutionLocations locations,
        Localizer localizer,
        CardinalityEstimator estimator,
        CostModel costs,
        SharedRowsPlanner shared,
        boolean sendsRows) {
    static PlanningContext of(
            Schema schema, ExecutionLocations locations, Statistics statistics, List<@Nullable Object> arguments) {
        CardinalityEstimator estimator =
                new CardinalityEstimator(statistics, new Selectivity(schema.collation(), arguments));
        return new PlanningContext(
                schema,
                locations,
                new Localizer(schema),
                estimator,
                new CostModel(statistics),
                new SharedRowsPlanner(estimator),
                true);
    }

    PlanningContext withoutSending(ExecutionLocations places) {
        return new PlanningContext(schema, places, localizer, estimator, costs, shared, false);
    }

    List<PlanPiece> fragmentsOf(Scan scan, Expression condition) {
        return localizer.localize(scan, condition).stream()
                .map(found -> new PlanPiece(found.scan(), locations.of(found), found.guard(), found.facts()))
                .toList();
    }

    /** The piece at those of its sites that can run it. */
    Optional<PlanPiece> runnable(PlanPiece piece) {
        List<String> sites = locations.ableToRun(piece.relation(), piece.sites());
        return sites.isEmpty()
                ? Optional.empty()
                : Optional.of(new PlanPiece(piece.relation(), sites, piece.guard(), piece.facts()));
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Source.Scan;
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
record Planning(
        Schema schema,
        Venues venues,
        Localizer localizer,
        Estimator estimator,
        Costs costs,
        SharedRows shared,
        boolean sendsRows) {
    static Planning of(Schema schema, Venues venues, Statistics statistics, List<@Nullable Object> arguments) {
        Estimator estimator = new Estimator(statistics, new Selectivity(schema.collation(), arguments));
        return new Planning(
                schema,
                venues,
                new Localizer(schema),
                estimator,
                new Costs(statistics),
                new SharedRows(estimator),
                true);
    }

    Planning withoutSending(Venues places) {
        return new Planning(schema, places, localizer, estimator, costs, shared, false);
    }

    List<Piece> fragmentsOf(Scan scan, Expression condition) {
        return localizer.localize(scan, condition).stream()
                .map(found -> new Piece(found.scan(), venues.of(found), found.guard(), found.facts()))
                .toList();
    }

    /** The piece at those of its sites that can run it. */
    Optional<Piece> runnable(Piece piece) {
        List<String> sites = venues.ableToRun(piece.relation(), piece.sites());
        return sites.isEmpty()
                ? Optional.empty()
                : Optional.of(new Piece(piece.relation(), sites, piece.guard(), piece.facts()));
    }
}

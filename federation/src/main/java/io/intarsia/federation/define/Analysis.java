package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaStatement;
import java.util.List;
import java.util.Optional;

/** ANALYZE: has the sites gather statistics, and forgets those that were read before. */
final class Analysis {
    private final Work work;

    Analysis(Work work) {
        this.work = work;
    }

    void analyze(SchemaStatement.Analyze analyze) {
        analyze.tables().stream()
                .filter(name -> work.definitions().table(name).isEmpty()
                        && work.definitions().view(name).isEmpty())
                .forEach(name -> work.requireKind(name, SchemaStatement.ObjectKind.TABLE, false));
        List<Place> places = work.definitions().tables().stream()
                .filter(table -> !table.view()
                        && (analyze.tables().isEmpty()
                                || analyze.tables().contains(table.definition().name())))
                .flatMap(table -> table.places().stream())
                .toList();
        work.define(places.stream()
                .filter(place -> !place.atH2())
                .map(place ->
                        new Step(place.site(), "ANALYZE " + place.sqlName(), Step.Timing.ANY_TIME, Optional.empty()))
                .toList());
        SiteThreads.atOnce(places.stream().filter(Place::atH2).toList(), Place::site, this::analyzeAtH2);
    }

    /** H2 lets only an administrator do it, but also does it by itself as a table changes. */
    private boolean analyzeAtH2(Place place) {
        try {
            return work.site(place.site())
                    .aside(connection -> Step.execute(connection, "ANALYZE TABLE " + place.sqlName()));
        } catch (SqlError failure) {
            if (!failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                throw failure;
            }
            return false;
        }
    }
}

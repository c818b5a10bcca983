package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaStatement;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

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
        Predicate<Place> transactional = place -> place.connector().ddl().isTransactional();
        work.define(places.stream()
                .filter(transactional)
                .map(place -> new Step(place.site(), sql(place), Step.Timing.ANY_TIME, Optional.empty()))
                .toList());
        SiteThreads.atOnce(places.stream().filter(transactional.negate()).toList(), Place::site, this::analyzeAside);
    }

    private static String sql(Place place) {
        return place.connector().ddl().tables().analyze(place.sqlName());
    }

    /** Like PostgreSQL, this skips a table that the user may not analyze. */
    private boolean analyzeAside(Place place) {
        try {
            return work.site(place.site()).aside(connection -> Step.execute(connection, sql(place)));
        } catch (SqlError failure) {
            if (!failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                throw failure;
            }
            return false;
        }
    }
}

package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaStatement;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** ANALYZE: has the sites gather statistics, and forgets those that were read before. */
final class AnalyzeCommand {
    private final DdlContext context;

    AnalyzeCommand(DdlContext context) {
        this.context = context;
    }

    void analyze(SchemaStatement.Analyze analyze) {
        analyze.tables().stream()
                .filter(name -> context.definitions().table(name).isEmpty()
                        && context.definitions().view(name).isEmpty())
                .forEach(name -> context.requireKind(name, SchemaStatement.ObjectKind.TABLE, false));
        List<PhysicalTable> places = context.definitions().tables().stream()
                .filter(table -> !table.view()
                        && (analyze.tables().isEmpty()
                                || analyze.tables().contains(table.definition().name())))
                .flatMap(table -> table.places().stream())
                .toList();
        Predicate<PhysicalTable> transactional =
                place -> place.connector().ddl().isTransactional();
        context.define(places.stream()
                .filter(transactional)
                .map(place -> new DdlStep(place.site(), sql(place), DdlStep.Timing.ANY_TIME, Optional.empty()))
                .toList());
        SiteThreads.atOnce(
                places.stream().filter(transactional.negate()).toList(), PhysicalTable::site, this::analyzeAside);
    }

    private static String sql(PhysicalTable place) {
        return place.connector().ddl().tables().analyze(place.sqlName());
    }

    /** Like PostgreSQL, this skips a table that the user may not analyze. */
    private boolean analyzeAside(PhysicalTable place) {
        try {
            return context.site(place.site()).aside(connection -> DdlStep.execute(connection, sql(place)));
        } catch (SqlError failure) {
            if (!failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                throw failure;
            }
            return false;
        }
    }
}

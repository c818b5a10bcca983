package io.intarsia.federation.execute;

import io.intarsia.federation.execute.fetch.SiteCursor;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.site.SiteClient;
import io.intarsia.federation.site.SiteTraffic;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.StatementIntent;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A site query as one site would run it, compiled. */
final class CompiledSiteQuery {
    private static final long QUICK_NANOS = Duration.ofMillis(10).toNanos();

    private final SiteQuery query;
    private final SiteSql sql;
    private final List<StatementFootprint.Copy> copies;
    private final long guessedWidth;
    private final ArrayParameters arrays;
    /** An evaluator for each binding that is not shipped. */
    private final @Nullable Evaluator[] values;

    private volatile boolean wasQuick;

    CompiledSiteQuery(SiteQuery query, SiteSql sql, OperatorContext place) {
        this.query = query;
        this.sql = sql;
        this.copies = FootprintCollector.copiesOf(sql);
        this.guessedWidth = SiteCursor.guessWidth(query.columns());
        this.arrays = new ArrayParameters(place.schema().dialect(sql.site()).arrayLimit());
        this.values = new Evaluator[sql.bindings().size()];
        for (int index = 0; index < values.length; index++) {
            if (sql.bindings().get(index) instanceof SiteSql.Value value) {
                Evaluator evaluator = place.scalar(value.expression());
                values[index] = evaluator;
                arrays.add(value.expression(), evaluator);
            }
        }
    }

    /** A site that is up, and among those one that the transaction already uses; otherwise the planner's order. */
    static <T> T best(List<T> among, Function<T, String> site, StatementExecution execution) {
        T up = null;
        for (T choice : among) {
            if (execution.sites().site(site.apply(choice)).isUp()) {
                if (execution.transaction().uses(site.apply(choice))) {
                    return choice;
                }
                up = up == null ? choice : up;
            }
        }
        return up == null ? among.get(0) : up;
    }

    String site() {
        return sql.site();
    }

    ArrayParameters arrays() {
        return arrays;
    }

    void declare(FootprintCollector collector, boolean isShort) {
        collector.addQuery(site(), copies, isShort);
        StatementIntent intent = intent(collector.execution());
        if (intent == StatementIntent.LOCK) {
            collector.addLocks(copies);
        } else if (intent == StatementIntent.WRITE) {
            collector.addWrites(copies);
        }
    }

    /** Computes the parameters here and now, since the query may be sent by another thread. */
    Rows submit(StatementExecution execution, CompiledShipments.Cargo cargo, long rowLimit) {
        @Nullable Object[] parameters = new Object[values.length];
        for (int index = 0; index < values.length; index++) {
            Evaluator value = values[index];
            parameters[index] = value == null
                    ? cargo.array((SiteSql.Shipped) sql.bindings().get(index))
                    : value.evaluate(RowEvaluator.NO_ROW, execution);
        }
        SiteClient client = execution.client();
        ExecutionProfile profile = execution.profile();
        SiteTraffic traffic = profile == null ? null : profile.traffic(query, site());
        if (traffic != null) {
            traffic.countRowsSent(cargo.size());
        }
        StatementIntent intent = intent(execution);

        Site site = execution.sites().site(site());
        SiteCursor.Sender sender = fetchSize -> {
            long start = System.nanoTime();
            try {
                return client.stream(sql, parameters, query.columns(), intent, fetchSize, traffic);
            } finally {
                notePace(System.nanoTime() - start - site.latency().toNanos());
            }
        };
        boolean quick = wasQuick && intent == StatementIntent.READ && site.overlaps();
        return execution.dispatcher().submit(new SiteCursor(site(), sender, guessedWidth, rowLimit, quick));
    }

    /** Writes only a change, since many threads share this. */
    private void notePace(long nanosAtSite) {
        boolean quick = nanosAtSite < QUICK_NANOS;
        if (wasQuick != quick) {
            wasQuick = quick;
        }
    }

    private StatementIntent intent(StatementExecution execution) {
        return switch (sql.effect()) {
            case READ -> StatementIntent.READ;
            case LOCK -> StatementIntent.LOCK;
            case WRITE -> execution.intentOfVolatileCall();
        };
    }
}

package io.intarsia.federation.session;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;

/** The plans of a locking query under {@code setMaxRows}. PostgreSQL locks no row beyond those that it sends. */
final class LimitedPlans {
    private static final int REMEMBERED = 4;

    private final LoadingCache<Long, ExecutablePlan> plans;
    private final long mostRows;

    LimitedPlans(ParameterBinding binding, SchemaSnapshot schema, Relation unlimited) {
        this.plans = Caffeine.newBuilder()
                .maximumSize(REMEMBERED)
                .executor(Runnable::run)
                .build(count -> plan(binding, schema, count));
        this.mostRows = unlimited instanceof SiteQuery query
                        && query.rowLimit() instanceof Expression.Literal limit
                        && limit.value() instanceof Long rows
                ? rows
                : Long.MAX_VALUE;
    }

    /** Empty if the query cannot give more rows anyway, as when it reads by a key. */
    Optional<ExecutablePlan> upTo(long maxRows) {
        return maxRows >= mostRows ? Optional.empty() : Optional.of(plans.get(maxRows));
    }

    private static ExecutablePlan plan(ParameterBinding binding, SchemaSnapshot schema, long count) {
        Relation limited = new Relation.Limit(
                (Relation) binding.statement().body(),
                new Expression.Literal(count, SqlType.BIGINT),
                Relation.Limit.NONE,
                List.of());
        return ExecutablePlan.ofQuery(binding, schema, new Planner(schema, schema.statistics(), List.of()), limited);
    }
}

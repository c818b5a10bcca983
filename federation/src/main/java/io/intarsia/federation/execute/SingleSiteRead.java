package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan that only chooses among site queries with a few rows each, as a read by key does. When the arguments leave just
 * one of them, its answer is the result, and no operator need be opened. It is thread-safe.
 */
public final class SingleSiteRead {
    /** So many rows are read whole, whatever the fetch size and the memory budget. */
    public static final int MOST_ROWS = 16;

    /** One of the site queries. */
    public static final class Target {
        private final SiteSql sql;
        private final List<Column> columns;
        private final RowEvaluator parameters;
        private final StatementFootprint footprint;

        private Target(SiteQuery query, OperatorContext place) {
            this.sql = query.choices().get(0);
            this.columns = query.columns();
            this.parameters = new RowEvaluator(valuesOf(sql), place.over(List.of()));
            this.footprint = new StatementFootprint(
                    FootprintCollector.copiesOf(sql), List.of(), StatementFootprint.Requests.ONE_SHORT);
        }

        public StatementFootprint footprint() {
            return footprint;
        }

        /** The result, once the transaction has begun the statement with its {@link #footprint}. */
        public List<@Nullable Object[]> read(StatementExecution execution) {
            return execution
                    .client()
                    .query(sql, parameters.evaluate(RowEvaluator.NO_ROW, execution), columns, StatementIntent.READ);
        }
    }

    private final List<Target> targets;
    private final ConditionMatcher guards;

    private SingleSiteRead(List<SiteQuery> queries, OperatorContext place) {
        this.targets = queries.stream().map(query -> new Target(query, place)).toList();
        this.guards =
                new ConditionMatcher(queries.stream().map(SiteQuery::guard).toList(), place::scalar, place.collation());
    }

    /** Empty unless the plan has that form. */
    public static Optional<SingleSiteRead> of(Relation plan, Schema schema, LockOperatorFactory locking) {
        List<Relation> inputs = plan instanceof Relation.Union ? plan.inputs() : List.of(plan);
        if (!inputs.stream().allMatch(input -> input.columns().equals(plan.columns()) && isPlain(input))) {
            return Optional.empty();
        }
        return Optional.of(new SingleSiteRead(
                inputs.stream().map(SiteQuery.class::cast).toList(), OperatorContext.top(schema, locking)));
    }

    /** A choice of copies, rows to ship and arrays that may be too long each need the operator's second thoughts. */
    private static boolean isPlain(Relation input) {
        if (!(input instanceof SiteQuery query)
                || query.choices().size() > 1
                || !query.shipments().isEmpty()) {
            return false;
        }
        SiteSql sql = query.choices().get(0);
        return sql.effect() == SiteSql.Effect.READ
                && query.rowLimit() instanceof Expression.Literal limit
                && limit.value() instanceof Long rows
                && rows <= MOST_ROWS
                && query.expressions().stream().allMatch(CompiledGuard::isKnownAtStart)
                && sql.bindings().stream().allMatch(binding -> binding.type().element() == null);
    }

    private static List<Expression> valuesOf(SiteSql sql) {
        return sql.bindings().stream()
                .map(binding -> ((SiteSql.Value) binding).expression())
                .toList();
    }

    /** The one site query that the arguments leave; or null, and then the plan must run as a {@link CompiledQuery}. */
    public @Nullable Target target(StatementExecution execution) {
        try {
            List<Target> live = guards.choose(targets, RowEvaluator.NO_ROW, execution);
            return live.size() == 1 ? live.get(0) : null;
        } catch (SqlError undecided) {
            return null;
        }
    }
}

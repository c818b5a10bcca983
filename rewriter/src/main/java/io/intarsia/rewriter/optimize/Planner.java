package io.intarsia.rewriter.optimize;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Remote;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.localize.VerticalReconstruction;
import io.intarsia.rewriter.render.SiteStatements;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.rewriter.simplify.ColumnPruning;
import io.intarsia.rewriter.simplify.FilterPushdown;
import io.intarsia.rewriter.simplify.LockDemands;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a bound query into a plan: driver operators over SQL for the sites. */
public final class Planner {
    private final Schema schema;
    private final Statistics statistics;
    private final List<@Nullable Object> arguments;
    private final Map<Relation, DoubleSupplier> estimates = Collections.synchronizedMap(new IdentityHashMap<>());

    /** The arguments, which may be missing, only steer estimates: the plan is right for any others. */
    public Planner(Schema schema, Statistics statistics, List<@Nullable Object> arguments) {
        this.schema = schema;
        this.statistics = statistics;
        this.arguments = new ArrayList<>(arguments);
    }

    /** A plan with the query's columns, in which every table is read through a {@link SiteQuery}. */
    public Relation plan(Relation query) {
        PlanningContext planning =
                PlanningContext.of(schema, new SiteLocations(schema, statistics, true), statistics, arguments);
        return render(place(simplify(query), planning), planning);
    }

    /** The query as a plan over {@link Remote}s for places other than the sites. No rows are sent to those. */
    public Relation place(Relation query, ExecutionLocations locations) {
        return place(
                simplify(query),
                PlanningContext.of(schema, locations, statistics, arguments).withoutSending(locations));
    }

    /** The rows expected of an operator in one of this planner's plans. */
    public OptionalDouble estimatedRows(Relation operator) {
        DoubleSupplier estimate = operator instanceof SiteQuery query ? query.estimatedRows() : estimates.get(operator);
        return estimate == null ? OptionalDouble.empty() : OptionalDouble.of(estimate.getAsDouble());
    }

    private static Relation simplify(Relation query) {
        // Pruning comes first too, since it decides which vertical fragments are read.
        Relation rebuilt = Relations.select(VerticalReconstruction.apply(ColumnPruning.apply(query)), query.columns());
        return LockDemands.apply(ColumnPruning.apply(FilterPushdown.apply(rebuilt)));
    }

    private static Relation place(Relation query, PlanningContext planning) {
        Relation plan =
                ColumnPruning.apply(Relations.select(new OperatorPlacer(planning).plan(query), query.columns()));
        NondeterministicCollations.check(plan);
        return plan;
    }

    private Relation render(Relation plan, PlanningContext planning) {
        if (plan instanceof Remote remote) {
            return siteQuery(remote, planning);
        }
        Relation rendered = plan.map(
                input -> render(input, planning),
                expression -> Expressions.mapQueries(expression, query -> render(query, planning)));
        estimates.put(rendered, estimate(plan, planning));
        return rendered;
    }

    private SiteQuery siteQuery(Remote remote, PlanningContext planning) {
        Relation query = remote.query();
        List<Shipment> shipments = new ArrayList<>();
        SiteStatements statements = new SiteStatements(schema);
        List<SiteSql> choices = planning.costs().nearestFirst(remote.sites()).stream()
                .flatMap(site -> statements.query(query, site, shipments).stream())
                .toList();
        if (choices.isEmpty()) {
            throw SqlState.INTERNAL_ERROR.error(
                    "a query that was placed at " + remote.sites() + " cannot be written for any of them");
        }
        shipments.forEach(shipment ->
                Relations.forEachNode(shipment, node -> estimates.put(node, estimate(node, planning))));
        // Key filters are given up first, since the query needs none of them.
        // Executions ask for it, on any thread, while a planning serves one at a time.
        Supplier<Relation> fallback = () -> {
            synchronized (planning) {
                boolean filtersByKeys = Relations.anyNode(
                        query,
                        node -> node.expressions().stream()
                                .map(Expressions::conjuncts)
                                .flatMap(List::stream)
                                .anyMatch(SemijoinReduction::isOne));
                return filtersByKeys
                        ? siteQuery(new Remote(withoutKeyFilters(query), remote.sites(), remote.guard()), planning)
                        : render(
                                place(query, planning.withoutSending(new SiteLocations(schema, statistics, false))),
                                planning);
            }
        };

        return new SiteQuery(
                query.columns(),
                choices,
                remote.guard(),
                shipments,
                fallback,
                RowLimits.of(query),
                estimate(query, planning));
    }

    private static DoubleSupplier estimate(Relation relation, PlanningContext planning) {
        return () -> {
            synchronized (planning) {
                return planning.estimator().of(relation).rows();
            }
        };
    }

    private static Relation withoutKeyFilters(Relation query) {
        Relation result = query.mapInputs(Planner::withoutKeyFilters);
        return result instanceof Filter filter
                ? Relations.filter(
                        filter.input(),
                        Expressions.and(Expressions.conjuncts(filter.condition()).stream()
                                .filter(conjunct -> !SemijoinReduction.isOne(conjunct))
                                .toList()))
                : result;
    }
}

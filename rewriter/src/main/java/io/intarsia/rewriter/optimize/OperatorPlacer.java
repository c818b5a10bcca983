package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.DomainAnalysis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Places a relation from its leaves upwards. Each operator joins the pieces below it at their sites if it can; where it
 * cannot, those pieces are fetched and it runs in the driver. The relation takes no columns from enclosing rows.
 */
final class OperatorPlacer {
    private final PlanningContext planning;
    private final SubqueryPlanner subqueries;
    private final OperatorPushdown pusher;
    private final JoinPlacer joins;
    private final AggregatePlacer aggregates;
    private final OrderPlacer orders;

    OperatorPlacer(PlanningContext planning) {
        this.planning = planning;
        this.subqueries = new SubqueryPlanner(planning, this);
        this.pusher = new OperatorPushdown(planning, subqueries);
        this.joins = new JoinPlacer(planning, this, pusher);
        this.aggregates = new AggregatePlacer(planning, this, pusher, joins);
        this.orders = new OrderPlacer(this, pusher);
    }

    SubqueryPlanner subqueries() {
        return subqueries;
    }

    AggregatePlacer aggregates() {
        return aggregates;
    }

    /** A plan for the driver that defines all the shared rows which it adds. */
    Relation plan(Relation relation) {
        return planning.shared().scoped(() -> place(relation).gathered());
    }

    DistributedRelation place(Relation relation) {
        return place(relation, false);
    }

    /** With {@code shrinks}, an aggregate or a limit follows, which makes it worth more to keep the rows at a site. */
    DistributedRelation place(Relation relation, boolean shrinks) {
        if (relation instanceof Scan scan) {
            return new DistributedRelation(scan.columns(), planning.fragmentsOf(scan, Literal.TRUE));
        } else if (relation instanceof Filter filter) {
            return filter(filter, shrinks);
        } else if (relation instanceof Project project) {
            return project(inputOf(project, shrinks), project.outputs());
        } else if (relation instanceof Join join) {
            return joins.place(join, new HashSet<>(join.columns()), shrinks);
        } else if (relation instanceof Aggregate aggregate) {
            return aggregates.place(aggregate);
        } else if (relation instanceof Window window) {
            return window(window);
        } else if (relation instanceof Sort sort) {
            return orders.sort(sort);
        } else if (relation instanceof Limit limit) {
            return orders.limit(limit);
        } else if (relation instanceof Lock lock) {
            return orders.lock(lock);
        } else if (relation instanceof Union union) {
            return new DistributedRelation(
                    union.columns(),
                    union.inputs().stream()
                            .flatMap(input -> place(input, shrinks).pieces().stream())
                            .map(piece -> piece.with(piece.facts().about(union.columns())))
                            .toList());
        } else if (relation instanceof Shipment shipment) {
            return DistributedRelation.inDriver(shipment.rows());
        }
        return pusher.whole(relation)
                .map(DistributedRelation::of)
                .orElseGet(() -> DistributedRelation.inDriver(
                        inDriver(relation, input -> place(input).gathered())));
    }

    /** An operator in the driver, over inputs that are planned so. */
    Relation inDriver(Relation relation, UnaryOperator<Relation> planner) {
        SharedRowsPlanner shared = planning.shared();
        if (relation instanceof With with) {
            Relation definition = planner.apply(with.definition());
            planning.estimator().define(with.name(), definition);
            return new With(with.name(), definition, shared.scoped(() -> planner.apply(with.body())));
        }
        if (relation instanceof Recursion) {
            return relation.mapInputs(input -> shared.scoped(() -> planner.apply(input)));
        }
        return subqueries.inDriver(relation.mapInputs(planner));
    }

    private DistributedRelation inputOf(Project project, boolean shrinks) {
        if (project.input() instanceof Join join) {
            return joins.place(
                    join,
                    project.outputs().values().stream()
                            .flatMap(value -> Expressions.columns(value).stream())
                            .collect(Collectors.toSet()),
                    shrinks);
        }
        return place(project.input(), shrinks);
    }

    DistributedRelation project(DistributedRelation input, Map<Column, Expression> outputs) {
        Map<Column, Column> names = new HashMap<>();
        outputs.forEach((column, value) -> {
            if (DomainAnalysis.uncast(value) instanceof Column source
                    && DomainAnalysis.alike(source.type(), column.type())) {
                names.putIfAbsent(source, column);
            }
        });
        List<PlanPiece> pieces = pusher.distribute(input, rows -> new Project(rows, outputs));
        return new DistributedRelation(
                List.copyOf(outputs.keySet()),
                pieces.stream()
                        .map(piece -> piece.with(piece.facts().renamed(names)))
                        .toList());
    }

    private DistributedRelation filter(Filter filter, boolean shrinks) {
        DistributedRelation spread = filter.input() instanceof Scan scan
                ? new DistributedRelation(scan.columns(), planning.fragmentsOf(scan, filter.condition()))
                : place(filter.input(), shrinks);
        Map<Boolean, List<Expression>> nesting = Expressions.conjuncts(filter.condition()).stream()
                .collect(Collectors.partitioningBy(Expressions::hasQuery));
        spread = filter(spread, Expressions.and(nesting.getOrDefault(false, List.of())));
        for (Expression conjunct : nesting.getOrDefault(true, List.of())) {
            DistributedRelation input = spread;
            spread = Decorrelation.asJoin(conjunct)
                    .map(join -> joins.join(
                            new PendingJoin(join.kind(), input, place(join.rows()), join.condition()), shrinks))
                    .orElseGet(() -> input.with(pusher.distribute(input, rows -> new Filter(rows, conjunct))));
        }
        return spread;
    }

    /** A condition without subqueries. A site that cannot test all of it still tests what it can. */
    DistributedRelation filter(DistributedRelation input, Expression condition) {
        if (condition.equals(Literal.TRUE)) {
            return input;
        }
        return input.with(input.pieces().stream()
                .map(piece -> planning.runnable(piece.with(Relations.filter(piece.relation(), condition)))
                        .orElseGet(() -> filterInPart(piece, condition)))
                .toList());
    }

    private PlanPiece filterInPart(PlanPiece piece, Expression condition) {
        PlanPiece result = piece;
        List<Expression> rest = new ArrayList<>();
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            Optional<PlanPiece> filtered =
                    planning.runnable(result.with(Relations.filter(result.relation(), conjunct)));
            if (filtered.isPresent()) {
                result = filtered.get();
            } else {
                rest.add(conjunct);
            }
        }
        return PlanPiece.inDriver(Relations.filter(result.fetched(), Expressions.and(rest)), piece.facts());
    }

    private DistributedRelation window(Window window) {
        DistributedRelation input = place(window.input());
        input = input.keepsTogether(window.partition()) ? input : input.consolidated();
        return input.keepsTogether(window.partition())
                ? new DistributedRelation(window.columns(), pusher.distribute(input, window::over))
                : DistributedRelation.inDriver(subqueries.inDriver(window.over(input.gathered())));
    }
}

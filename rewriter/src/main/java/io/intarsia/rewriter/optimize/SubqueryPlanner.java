package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Lookup;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.simplify.PredicateLogic;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Plans the subqueries that run in the driver. A correlated one is evaluated for each enclosing row, exactly when
 * PostgreSQL would, but over rows that are fetched once and indexed: it never asks a site once for each row.
 */
final class SubqueryPlanner {
    private final PlanningContext planning;
    private final OperatorPlacer placer;

    SubqueryPlanner(PlanningContext planning, OperatorPlacer placer) {
        this.planning = planning;
        this.placer = placer;
    }

    /** The rows from which a subquery takes its outer columns. They are shared if their keys are sent to a site. */
    private final class Enclosing {
        private Relation rows;

        Enclosing(Relation rows) {
            this.rows = rows;
        }

        /** The inner rows, without most of those that no enclosing row will look up. */
        DistributedRelation narrow(DistributedRelation inner, JoinKeys keys) {
            // Reading ahead must not take locks, or run a recursion, that a LIMIT would have cut short.
            if (keys.isEmpty()
                    || !keys.left().stream().allMatch(probe -> rows.columns().containsAll(Expressions.columns(probe)))
                    || !Relations.outerColumns(rows).isEmpty()
                    || Relations.anyNode(rows, node -> node instanceof Lock || node instanceof Recursion)) {
                return inner;
            }
            SharedScan shared = planning.shared().share(rows);
            Optional<DistributedRelation> narrowed = new SemijoinReduction(planning).apply(inner, shared, keys);
            if (narrowed.isPresent()) {
                rows = shared;
            }
            return narrowed.orElse(inner);
        }
    }

    /** Plans the subqueries of an operator whose inputs are plans for the driver already. */
    Relation inDriver(Relation operator) {
        if (operator.expressions().stream().noneMatch(Expressions::hasQuery)) {
            return operator;
        }
        Enclosing enclosing = new Enclosing(operator instanceof Unary unary ? unary.input() : Values.ONE_ROW);
        Relation planned = operator.mapExpressions(expression -> plan(expression, enclosing));
        return planned instanceof Unary unary ? unary.over(enclosing.rows) : planned;
    }

    Relation lateral(Join join, Relation left) {
        Enclosing enclosing = new Enclosing(left);
        Relation right = correlated(join.right(), enclosing);
        return inDriver(new Join(join.kind(), enclosing.rows, right, join.condition()));
    }

    /** The rows of a subquery that is the same for every enclosing row. */
    Relation uncorrelated(NestedQuery nested) {
        Relation query = nested.query();
        boolean exists = nested instanceof Subquery subquery && subquery.use() == Subquery.Use.EXISTS;
        return planning.shared()
                .shareOnce(
                        query,
                        () -> placer.place(
                                        exists
                                                ? new Limit(
                                                        query, new Literal(1L, SqlType.BIGINT), Limit.NONE, List.of())
                                                : query)
                                .gathered());
    }

    private Expression plan(Expression expression, Enclosing enclosing) {
        Expression result = expression.map(operand -> plan(operand, enclosing));
        if (!(expression instanceof NestedQuery) || !(result instanceof NestedQuery nested)) {
            return result;
        }
        Relation query = nested.query();
        return nested.withQuery(
                Relations.outerColumns(query).isEmpty()
                        ? uncorrelated(nested)
                        : Relations.select(correlated(query, enclosing), query.columns()));
    }

    private Relation correlated(Relation query, Enclosing enclosing) {
        if (query instanceof LeafRelation && !(query instanceof Scan)) {
            return inDriver(query instanceof Shipment shipment ? shipment.rows() : query);
        }
        return Decorrelation.of(query)
                .map(parts -> lookUp(parts, enclosing))
                .or(() -> query instanceof Aggregate aggregate
                        ? aggregatedAtSites(aggregate, enclosing)
                        : Optional.empty())
                .orElseGet(() -> placer.inDriver(
                        query,
                        input -> correlated(
                                input,
                                query instanceof With || query instanceof Recursion
                                        ? new Enclosing(Values.ONE_ROW)
                                        : enclosing)));
    }

    private Relation lookUp(Decorrelation parts, Enclosing enclosing) {
        Probe probe = probe(parts);
        return inDriver(Relations.filter(
                probe.into(enclosing.narrow(probe.rows(), probe.keys())),
                probe.keys().residual()));
    }

    /** The sites aggregate in part for each value of the keys, and the driver merges what it looks up. */
    private Optional<Relation> aggregatedAtSites(Aggregate aggregate, Enclosing enclosing) {
        Set<Column> local = new HashSet<>(aggregate.input().columns());
        if (!aggregate.expressions().stream()
                .allMatch(operand ->
                        local.containsAll(Expressions.columns(operand)) && !PredicateLogic.canFail(operand))) {
            return Optional.empty();
        }
        return AggregateSplit.of(aggregate.calls())
                .flatMap(split -> Decorrelation.of(aggregate.input())
                        .filter(parts -> keysOf(parts).residual().equals(Literal.TRUE))
                        .map(parts -> {
                            Probe probe = probe(parts);
                            List<Column> grouping = Stream.concat(probe.columns().stream(), aggregate.keys().stream())
                                    .toList();
                            DistributedRelation partials = enclosing.narrow(
                                    placer.aggregates().partial(probe.rows(), grouping, split), probe.keys());
                            return new Project(
                                    split.merger(probe.into(partials), aggregate.keys()),
                                    split.results(aggregate.keys()));
                        }));
    }

    /** Placed inner rows, and equalities between values of the enclosing row on the left and their columns. */
    private record Probe(DistributedRelation rows, JoinKeys keys) {
        List<Column> columns() {
            return keys.right().stream().map(Column.class::cast).toList();
        }

        Relation into(DistributedRelation indexed) {
            return new Lookup(indexed.gathered(), columns(), keys.left());
        }
    }

    private Probe probe(Decorrelation parts) {
        JoinKeys keys = keysOf(parts);
        Map<Column, Expression> computed = new LinkedHashMap<>();
        List<Expression> columns = new ArrayList<>();
        for (Expression key : keys.right()) {
            Column column = key instanceof Column plain ? plain : new Column("key", key.type());
            columns.add(column);
            if (!column.equals(key)) {
                computed.put(column, key);
            }
        }
        return new Probe(
                placer.place(Relations.extend(parts.rows(), computed)),
                new JoinKeys(keys.left(), columns, keys.residual()));
    }

    private static JoinKeys keysOf(Decorrelation parts) {
        Expression condition = Expressions.and(parts.conjuncts());
        Set<Column> inner = new HashSet<>(parts.rows().columns());
        Set<Column> outer = new HashSet<>(Expressions.columns(condition));
        outer.removeAll(inner);
        return JoinKeys.of(condition, outer, inner);
    }
}

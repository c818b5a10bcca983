package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation.Remote;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Lookup;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.SetOperation;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.WindowCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Drops the columns, aggregates and shared rows that nothing reads, so that no site sends them. */
public final class ColumnPruning {
    private final Map<SharedRowsId, Set<Column>> sharedReads = new HashMap<>();

    private ColumnPruning() {}

    public static Relation apply(Relation relation) {
        return new ColumnPruning().exactly(relation, relation.columns());
    }

    private Relation exactly(Relation relation, List<Column> columns) {
        Relation pruned = prune(relation, new HashSet<>(columns));
        if (pruned instanceof Remote remote) {
            return new Remote(Relations.select(remote.query(), columns), remote.sites(), remote.guard());
        }
        return Relations.select(pruned, columns);
    }

    /** A relation with the same rows and at least those of its columns that are wanted. */
    private Relation prune(Relation relation, Set<Column> wanted) {
        if (relation instanceof With with) {
            Relation body = prune(with.body(), wanted);
            Set<Column> read = sharedReads.remove(with.name());
            return read == null
                    ? body
                    : new With(
                            with.name(),
                            exactly(with.definition(), among(with.definition().columns(), read)),
                            body);
        }
        if (relation instanceof Remote remote) {
            return new Remote(exactly(remote.query(), among(remote.columns(), wanted)), remote.sites(), remote.guard());
        }
        if (relation instanceof Shipment shipment) {
            List<Column> sent = among(shipment.columns(), wanted);
            return new Shipment(
                    exactly(
                            shipment.rows(),
                            sent.isEmpty()
                                    ? shipment.columns().stream().limit(1).toList()
                                    : sent),
                    shipment.limit());
        }
        Relation narrow = withoutUnwanted(relation, wanted).mapExpressions(this::inNestedQueries);
        if (narrow instanceof Union || narrow instanceof SetOperation || narrow instanceof Recursion) {
            return narrow.mapInputs(input -> exactly(input, narrow.columns()));
        }
        Set<Column> needed =
                narrow instanceof Project || narrow instanceof Aggregate ? new HashSet<>() : new HashSet<>(wanted);
        needed.addAll(ownColumns(narrow));
        if (narrow instanceof Join join) {
            Relation right = prune(join.right(), needed);
            needed.addAll(Relations.outerColumns(right));
            return narrowed(
                    new Join(join.kind(), prune(join.left(), needed), right, join.condition(), join.build()), wanted);
        }
        Relation pruned = narrow.mapInputs(input -> prune(input, needed));
        return pruned instanceof Project project
                ? merged(project)
                : pruned instanceof Filter ? narrowed(pruned, wanted) : pruned;
    }

    private Relation withoutUnwanted(Relation relation, Set<Column> wanted) {
        if (relation instanceof Project project) {
            Map<Column, Expression> outputs = new LinkedHashMap<>(project.outputs());
            outputs.entrySet()
                    .removeIf(
                            output -> !wanted.contains(output.getKey()) && !Expressions.isVolatile(output.getValue()));
            return new Project(project.input(), outputs);
        } else if (relation instanceof Aggregate aggregate) {
            Map<Column, AggregateCall> calls = among(aggregate.calls(), wanted);
            return calls.isEmpty() && aggregate.keys().isEmpty()
                    ? Values.ONE_ROW
                    : new Aggregate(aggregate.input(), aggregate.keys(), calls);
        } else if (relation instanceof Window window) {
            Map<Column, WindowCall> calls = among(window.calls(), wanted);
            return calls.isEmpty()
                    ? new Project(
                            window.input(),
                            Relations.passing(among(window.input().columns(), wanted)))
                    : new Window(window.input(), window.partition(), window.order(), calls);
        } else if (relation instanceof Union union) {
            Set<Column> kept = new HashSet<>(wanted);
            union.order().forEach(key -> kept.add(key.column()));
            return new Union(among(union.columns(), kept), union.inputs(), union.order());
        } else if (relation instanceof Scan scan) {
            return new Scan(scan.table(), scan.fragment(), scan.site(), among(scan.outputs(), wanted));
        } else if (relation instanceof SharedScan scan) {
            Map<Column, Column> outputs = among(scan.outputs(), wanted);
            sharedReads.computeIfAbsent(scan.name(), unused -> new HashSet<>()).addAll(outputs.values());
            return new SharedScan(scan.name(), outputs);
        }
        return relation;
    }

    private Expression inNestedQueries(Expression expression) {
        if (!Expressions.hasQuery(expression)) {
            return expression;
        }
        Expression result = expression.map(this::inNestedQueries);
        if (expression instanceof NestedQuery && result instanceof NestedQuery nested) {
            boolean exists = nested instanceof Subquery subquery && subquery.use() == Subquery.Use.EXISTS;
            Relation query = nested.query();
            return nested.withQuery(
                    exists
                            ? prune(query, Set.of())
                            : query instanceof Shipment
                                    ? prune(query, new HashSet<>(query.columns()))
                                    : exactly(query, query.columns()));
        }
        return result;
    }

    /** The input columns that an operator reads for itself. */
    private static Set<Column> ownColumns(Relation relation) {
        Set<Column> columns = new HashSet<>();
        relation.expressions().forEach(expression -> columns.addAll(Expressions.columns(expression)));
        List<SortKey> keys = new ArrayList<>();
        if (relation instanceof Aggregate aggregate) {
            columns.addAll(aggregate.keys());
            aggregate.calls().values().forEach(call -> keys.addAll(call.order()));
        } else if (relation instanceof Window window) {
            columns.addAll(window.partition());
            keys.addAll(window.order());
        } else if (relation instanceof Sort sort) {
            keys.addAll(sort.keys());
        } else if (relation instanceof Limit limit) {
            columns.addAll(limit.ties());
        } else if (relation instanceof Lookup lookup) {
            columns.addAll(lookup.keys());
        } else if (relation instanceof Lock lock) {
            lock.targets().forEach(target -> columns.addAll(target.columns()));
        }
        keys.forEach(key -> columns.add(key.column()));
        return columns;
    }

    private static Relation narrowed(Relation relation, Set<Column> wanted) {
        return Relations.select(relation, among(relation.columns(), wanted));
    }

    /** Two projections in a row become one if the lower only hands columns on, and none if the upper changes nothing. */
    private static Relation merged(Project project) {
        Relation input = project.input();
        if (input instanceof Project lower && lower.outputs().values().stream().allMatch(Column.class::isInstance)) {
            Map<Column, Expression> outputs = new LinkedHashMap<>();
            project.outputs()
                    .forEach((column, value) -> outputs.put(column, Expressions.substitute(value, lower.outputs())));
            return new Project(lower.input(), outputs);
        }
        return project.outputs().equals(Relations.passing(input.columns())) ? input : project;
    }

    private static List<Column> among(List<Column> columns, Set<Column> wanted) {
        return columns.stream().filter(wanted::contains).toList();
    }

    private static <V> Map<Column, V> among(Map<Column, V> outputs, Set<Column> wanted) {
        Map<Column, V> kept = new LinkedHashMap<>(outputs);
        kept.keySet().retainAll(wanted);
        return kept;
    }
}

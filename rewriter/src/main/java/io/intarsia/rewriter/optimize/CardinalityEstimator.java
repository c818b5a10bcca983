package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lookup;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.schema.Statistics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Estimates relations whose scans name fragments. It asks for statistics only when it is asked itself. */
final class CardinalityEstimator {
    private static final double UNKNOWN_ROWS = 100;

    private final Statistics statistics;
    private final Selectivity selectivity;
    private final Map<SharedRowsId, Relation> definitions = new HashMap<>();
    private final IdentityHashMap<Relation, RowEstimate> known = new IdentityHashMap<>();

    CardinalityEstimator(Statistics statistics, Selectivity selectivity) {
        this.statistics = statistics;
        this.selectivity = selectivity;
    }

    void define(SharedRowsId name, Relation definition) {
        definitions.put(name, definition);
    }

    RowEstimate of(DistributedRelation spread) {
        return RowEstimate.sum(
                spread.pieces().stream().map(piece -> of(piece.relation())).toList());
    }

    RowEstimate of(Relation relation) {
        RowEstimate estimate = known.get(relation);
        if (estimate == null) {
            estimate = relation instanceof Unary unary ? unary(unary, of(unary.input())) : other(relation);
            known.put(relation, estimate);
        }
        return estimate;
    }

    private RowEstimate unary(Unary relation, RowEstimate input) {
        if (relation instanceof Filter filter) {
            return filter(input, filter.condition());
        } else if (relation instanceof Project project) {
            return renamed(input, project.outputs());
        } else if (relation instanceof Aggregate aggregate) {
            return input.withRows(input.groups(aggregate.keys()));
        } else if (relation instanceof Lookup lookup) {
            return input.withRows(input.rows() / input.groups(lookup.keys()));
        } else if (relation instanceof Limit limit
                && selectivity.valueOf(limit.count()).orElse(null) instanceof Long count) {
            return input.withRows(Math.min(input.rows(), (double) count));
        }
        return input;
    }

    private RowEstimate filter(RowEstimate input, Expression condition) {
        if (condition instanceof AnyRow any && any.query() instanceof Shipment keys) {
            return input.withRows(input.rows() * Math.min(1, of(keys).rows() / input.keySpace(any.operands())));
        }
        return selectivity.filter(input, condition);
    }

    private RowEstimate other(Relation relation) {
        if (relation instanceof Scan scan) {
            return RowEstimate.sum(
                    scan.fragment().map(List::of).orElse(scan.table().fragments()).stream()
                            .map(fragment -> scan(scan, fragment))
                            .toList());
        } else if (relation instanceof Join join) {
            RowEstimate left = of(join.left());
            RowEstimate right = of(join.right());
            Map<Column, RowEstimate.Variety> columns = new HashMap<>(right.columns());
            columns.putAll(left.columns());
            return new RowEstimate(left.joinedRows(join.kind(), right, JoinKeys.of(join)), columns);
        } else if (relation instanceof SharedScan scan) {
            Relation definition = definitions.get(scan.name());
            return definition == null ? RowEstimate.of(UNKNOWN_ROWS) : renamed(of(definition), scan.outputs());
        } else if (relation instanceof Values values) {
            return RowEstimate.of(values.rows().size());
        } else if (relation instanceof With with) {
            return of(with.body());
        } else if (relation instanceof Generate || relation instanceof Recursion) {
            return RowEstimate.of(UNKNOWN_ROWS);
        }
        return RowEstimate.sum(relation.inputs().stream().map(this::of).toList());
    }

    private RowEstimate scan(Scan scan, Fragment fragment) {
        double rows = Math.max(1, statistics.rows(fragment));
        Set<Column> dividing = Expressions.columns(fragment.predicate());
        Map<Column, RowEstimate.Variety> columns = new HashMap<>();
        scan.outputs().forEach((column, source) -> {
            if (fragment.columns().contains(source)) {
                boolean unique = scan.table().keys().stream()
                        .anyMatch(key -> key.columns().equals(List.of(source)));
                boolean divides = unique
                        || dividing.contains(source.value())
                        || scan.table()
                                .derivation()
                                .filter(derivation -> derivation.columns().contains(source))
                                .isPresent();
                Optional<Statistics.Distribution> distribution = statistics.distribution(fragment, source);
                double distinct = unique
                        ? rows
                        : distribution
                                .map(Statistics.Distribution::distinctValues)
                                .orElseGet(() ->
                                        RowEstimate.of(rows).valuesOf(column).distinct());
                columns.put(column, new RowEstimate.Variety(Math.max(1, distinct), rows, divides, distribution));
            }
        });
        return new RowEstimate(rows, columns);
    }

    private static RowEstimate renamed(RowEstimate input, Map<Column, ? extends Expression> outputs) {
        Map<Column, RowEstimate.Variety> columns = new HashMap<>();
        outputs.forEach((column, value) -> columns.put(column, input.valuesOf(value)));
        return new RowEstimate(input.rows(), columns);
    }
}

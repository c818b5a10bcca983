package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lookup;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Shared;
import io.intarsia.rewriter.algebra.Source.Generate;
import io.intarsia.rewriter.algebra.Source.Scan;
import io.intarsia.rewriter.algebra.Source.SharedScan;
import io.intarsia.rewriter.algebra.Source.Shipment;
import io.intarsia.rewriter.algebra.Source.Values;
import io.intarsia.rewriter.schema.Statistics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Estimates relations whose scans name fragments. It asks for statistics only when it is asked itself. */
final class Estimator {
    private static final double UNKNOWN_ROWS = 100;

    private final Statistics statistics;
    private final Selectivity selectivity;
    private final Map<Shared, Relation> definitions = new HashMap<>();
    private final IdentityHashMap<Relation, Estimate> known = new IdentityHashMap<>();

    Estimator(Statistics statistics, Selectivity selectivity) {
        this.statistics = statistics;
        this.selectivity = selectivity;
    }

    void define(Shared name, Relation definition) {
        definitions.put(name, definition);
    }

    Estimate of(Spread spread) {
        return Estimate.sum(
                spread.pieces().stream().map(piece -> of(piece.relation())).toList());
    }

    Estimate of(Relation relation) {
        Estimate estimate = known.get(relation);
        if (estimate == null) {
            estimate = relation instanceof Unary unary ? unary(unary, of(unary.input())) : other(relation);
            known.put(relation, estimate);
        }
        return estimate;
    }

    private Estimate unary(Unary relation, Estimate input) {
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

    private Estimate filter(Estimate input, Expression condition) {
        if (condition instanceof AnyRow any && any.query() instanceof Shipment keys) {
            return input.withRows(input.rows() * Math.min(1, of(keys).rows() / input.keySpace(any.operands())));
        }
        return selectivity.filter(input, condition);
    }

    private Estimate other(Relation relation) {
        if (relation instanceof Scan scan) {
            return Estimate.sum(
                    scan.fragment().map(List::of).orElse(scan.table().fragments()).stream()
                            .map(fragment -> scan(scan, fragment))
                            .toList());
        } else if (relation instanceof Join join) {
            Estimate left = of(join.left());
            Estimate right = of(join.right());
            Map<Column, Estimate.Variety> columns = new HashMap<>(right.columns());
            columns.putAll(left.columns());
            return new Estimate(left.joinedRows(join.kind(), right, JoinKeys.of(join)), columns);
        } else if (relation instanceof SharedScan scan) {
            Relation definition = definitions.get(scan.name());
            return definition == null ? Estimate.of(UNKNOWN_ROWS) : renamed(of(definition), scan.outputs());
        } else if (relation instanceof Values values) {
            return Estimate.of(values.rows().size());
        } else if (relation instanceof With with) {
            return of(with.body());
        } else if (relation instanceof Generate || relation instanceof Recursion) {
            return Estimate.of(UNKNOWN_ROWS);
        }
        return Estimate.sum(relation.inputs().stream().map(this::of).toList());
    }

    private Estimate scan(Scan scan, Fragment fragment) {
        double rows = Math.max(1, statistics.rows(fragment));
        Set<Column> dividing = Expressions.columns(fragment.predicate());
        Map<Column, Estimate.Variety> columns = new HashMap<>();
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
                                .orElseGet(
                                        () -> Estimate.of(rows).valuesOf(column).distinct());
                columns.put(column, new Estimate.Variety(Math.max(1, distinct), rows, divides, distribution));
            }
        });
        return new Estimate(rows, columns);
    }

    private static Estimate renamed(Estimate input, Map<Column, ? extends Expression> outputs) {
        Map<Column, Estimate.Variety> columns = new HashMap<>();
        outputs.forEach((column, value) -> columns.put(column, input.valuesOf(value)));
        return new Estimate(input.rows(), columns);
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.type.Types;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Refuses a plan that would compare text by code point where a site's column has a collation under which different texts are
 * equal. A site that holds the column tests its equality rightly, since that is sent as it is. The driver cannot, and
 * no site is asked to order text, or to tell its letters, by a collation of its own.
 */
public final class NondeterministicCollations {
    /** The functions to which a collation means nothing. */
    private static final Set<String> INDIFFERENT = Set.of(
            "||",
            "concat",
            "concat_ws",
            "format",
            "length",
            "char_length",
            "character_length",
            "octet_length",
            "md5",
            "left",
            "right",
            "substr",
            "btrim",
            "ltrim",
            "rtrim",
            "lpad",
            "rpad",
            "reverse",
            "array[]",
            "to_json",
            "to_jsonb",
            "json_build_object",
            "jsonb_build_object",
            "json_build_array",
            "jsonb_build_array",
            "count",
            "string_agg",
            "array_agg",
            "json_agg",
            "jsonb_agg",
            "first_value",
            "last_value",
            "nth_value",
            "lag",
            "lead");

    /** The columns that are computed from such a column, each with its origin. */
    private final Map<Column, String> derived = new HashMap<>();

    private NondeterministicCollations() {}

    /** Checks a plan in which the sites' parts are {@link LeafRelation.Remote}s. */
    public static void check(Relation plan) {
        new NondeterministicCollations().visit(plan, false);
    }

    /** Why no statement can tell the fragments of a table, if such a column places its rows. */
    public static Optional<String> placingColumn(Table table) {
        return Stream.concat(
                        table.fragments().stream()
                                .flatMap(fragment -> Expressions.columns(fragment.predicate()).stream()),
                        table.derivation().stream()
                                .flatMap(link -> link.columns().stream())
                                .map(column -> column.value()))
                .flatMap(column -> column.nondeterministicCollation().stream())
                .findFirst()
                .map(origin -> origin + ", and places its rows");
    }

    private void visit(Relation node, boolean atSite) {
        boolean inputsAtSite =
                node instanceof LeafRelation.Remote || (atSite && !(node instanceof LeafRelation.Shipment));
        node.inputs().forEach(input -> visit(input, inputsAtSite));
        List<Expression> expressions = node.expressions();
        expressions.forEach(expression -> visit(expression, atSite));
        refuse(ordered(node).map(SortKey::column).toList());
        refuse(atSite ? List.of() : equated(node));
        if (node instanceof Relation.Project project) {
            project.outputs().forEach((column, value) -> derive(column, List.of(value)));
        } else if (node instanceof LeafRelation.SharedScan scan) {
            scan.outputs().forEach((column, source) -> derive(column, List.of(source)));
        } else if (node instanceof Relation.Aggregate aggregate) {
            aggregate.calls().forEach((column, call) -> visit(column, call));
        } else if (node instanceof Relation.Window window) {
            window.calls().forEach((column, call) -> visit(column, call.call()));
        } else if (node instanceof LeafRelation.Generate generate) {
            refuse(generate.arguments());
        } else if (node instanceof LeafRelation.Shipment shipment) {
            refuse(shipment.columns());
        } else if (node instanceof LeafRelation.Values values) {
            values.columns().forEach(column -> derive(column, expressions));
        }
    }

    private static Stream<SortKey> ordered(Relation node) {
        if (node instanceof Relation.Sort sort) {
            return sort.keys().stream();
        }
        return node instanceof Relation.Window window ? window.order().stream() : Stream.empty();
    }

    private static List<? extends Expression> equated(Relation node) {
        if (node instanceof Relation.Aggregate aggregate) {
            return aggregate.keys();
        } else if (node instanceof Relation.Window window) {
            return window.partition();
        } else if (node instanceof Relation.Lookup lookup) {
            return Stream.concat(lookup.keys().stream(), lookup.probes().stream())
                    .toList();
        }
        boolean distinct = node instanceof Relation.SetOperation
                || (node instanceof Relation.Recursion recursion && !recursion.all());
        return distinct ? node.columns() : List.of();
    }

    private void visit(Column result, AggregateCall call) {
        refuse(call.order().stream().map(SortKey::column).toList());
        if (call.distinct() || !INDIFFERENT.contains(call.function().name())) {
            refuse(call.arguments());
        }
        derive(result, call.arguments());
    }

    private void visit(Expression expression, boolean atSite) {
        expression.operands().forEach(operand -> visit(operand, atSite));
        if (expression instanceof NestedQuery nested) {
            visit(nested.query(), atSite);
        }
        if (expression instanceof Expression.Call call) {
            refuse(INDIFFERENT.contains(call.function().name()) ? List.of() : call.operands());
        } else if (relationship(expression)
                .filter(test -> test.orders() || !atSite)
                .isPresent()) {
            refuse(expression.operands());
            refuse(expression instanceof Condition.AnyRow any ? any.query().columns() : List.of());
        }
    }

    private static Optional<ComparisonOperator> relationship(Expression expression) {
        if (expression instanceof Condition.Comparison comparison) {
            return Optional.of(comparison.relationship());
        } else if (expression instanceof Condition.AnyElement any) {
            return Optional.of(any.relationship());
        } else if (expression instanceof Condition.AnyRow any) {
            return Optional.of(any.relationship());
        }
        return Optional.of(ComparisonOperator.EQUAL).filter(equal -> expression instanceof Condition.InList);
    }

    private void derive(Column column, List<Expression> sources) {
        if (Types.elementOf(column.type()).isText()) {
            origin(sources).ifPresent(origin -> derived.put(column, origin));
        }
    }

    /** The column whose collation one of the values has. Only text has one. */
    private Optional<String> origin(Collection<? extends Expression> values) {
        for (Expression value : values) {
            if (Types.elementOf(value.type()).isText()) {
                Optional<String> found = value instanceof Column column
                        ? column.nondeterministicCollation().or(() -> Optional.ofNullable(derived.get(column)))
                        : origin(
                                value instanceof NestedQuery nested
                                        ? nested.query().columns()
                                        : value.operands());
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    private void refuse(Collection<? extends Expression> values) {
        origin(values).ifPresent(origin -> {
            throw SqlState.FEATURE_NOT_SUPPORTED.error(
                    "this use of a text is not supported: " + origin
                            + ", which only its site can apply, and only to test equality; give the column a deterministic collation");
        });
    }
}

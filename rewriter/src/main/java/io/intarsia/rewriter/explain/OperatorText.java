package io.intarsia.rewriter.explain;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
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
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.rewriter.render.FederationDialect;
import io.intarsia.rewriter.render.FederationStatements;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One line for an operator that runs in the driver. */
final class OperatorText {
    private OperatorText() {}

    static String of(Relation operator) {
        if (operator instanceof Unary unary) {
            return unary(unary);
        } else if (operator instanceof Join join) {
            String method = join.isLateral() ? "Lateral " : JoinKeys.of(join).isEmpty() ? "Nested loop " : "Hash ";
            return method + lower(join.kind()) + " join"
                    + (join.condition().equals(Literal.TRUE) ? "" : " on " + text(join.condition()));
        } else if (operator instanceof Union union) {
            return union.order().isEmpty() ? "Union" : "Merge by " + order(union.order());
        } else if (operator instanceof SetOperation operation) {
            return (operation.kind() == SetOperation.Kind.EXCEPT ? "Except" : "Intersect")
                    + (operation.all() ? " all" : "");
        } else if (operator instanceof With with) {
            return "With " + with.name();
        } else if (operator instanceof Recursion recursion) {
            return "Recursion " + recursion.name();
        } else if (operator instanceof SharedScan scan) {
            return "Read " + scan.name();
        } else if (operator instanceof Generate generate) {
            return "Generate " + generate.function().name() + "(" + list(generate.arguments()) + ")";
        }
        return operator instanceof Values values && !values.rows().isEmpty()
                ? "Values, " + values.rows().size() + (values.rows().size() == 1 ? " row" : " rows")
                : "No rows";
    }

    private static String unary(Unary operator) {
        if (operator instanceof Filter filter) {
            return "Filter " + text(filter.condition());
        } else if (operator instanceof Project project) {
            return ("Project " + list(project.outputs().values())).strip();
        } else if (operator instanceof Aggregate aggregate) {
            return aggregate.calls().isEmpty()
                    ? "Distinct " + list(aggregate.keys())
                    : "Aggregate " + calls(aggregate.calls().values().stream())
                            + (aggregate.keys().isEmpty() ? "" : " by " + list(aggregate.keys()));
        } else if (operator instanceof Window window) {
            return "Window " + calls(window.calls().values().stream().map(WindowCall::call))
                    + (window.partition().isEmpty() ? "" : " by " + list(window.partition()))
                    + (window.order().isEmpty() ? "" : " in order of " + order(window.order()));
        } else if (operator instanceof Sort sort) {
            return "Sort by " + order(sort.keys());
        } else if (operator instanceof Limit limit) {
            return "Limit " + (limit.count().equals(Limit.NONE) ? "all" : text(limit.count()))
                    + (limit.offset().equals(Limit.NONE) ? "" : " offset " + text(limit.offset()));
        } else if (operator instanceof Lookup lookup) {
            return lookup.keys().isEmpty() ? "Keep" : "Look up " + list(lookup.keys()) + " = " + list(lookup.probes());
        }
        return "Lock for " + lower(((Lock) operator).strength());
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static String calls(Stream<AggregateCall> calls) {
        return calls.map(call -> call.function().name() + "(" + (call.distinct() ? "distinct " : "")
                        + list(call.arguments()) + ")")
                .collect(Collectors.joining(", "));
    }

    private static String order(List<SortKey> keys) {
        return keys.stream()
                .map(key -> key.column() + (key.descending() ? " desc" : ""))
                .collect(Collectors.joining(", "));
    }

    private static String list(Collection<? extends Expression> expressions) {
        return expressions.stream().map(OperatorText::text).collect(Collectors.joining(", "));
    }

    private static String text(Expression expression) {
        if (expression instanceof Column column) {
            return column.name();
        } else if (expression instanceof Literal literal) {
            return literal.value() instanceof Long whole
                    ? whole.toString()
                    : FederationStatements.literal(literal.value(), literal.type());
        } else if (expression instanceof Parameter parameter) {
            return "$" + (parameter.index() + 1);
        } else if (expression instanceof AnyRow any) {
            return "(" + list(any.operands()) + " " + any.relationship().symbol() + " any subquery)";
        } else if (expression instanceof Subquery subquery) {
            return lower(subquery.use()) + " subquery";
        }
        return SqlTemplates.fill(
                FederationDialect.INSTANCE.template(expression).orElseThrow(),
                expression.operands().stream().map(OperatorText::text).toList());
    }
}

package io.intarsia.rewriter.algebra;

import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Project;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Builds, searches and rewrites relations. */
public final class Relations {
    private Relations() {}

    public static Relation filter(Relation input, Expression condition) {
        if (condition.equals(Literal.TRUE)) {
            return input;
        }
        return input instanceof Filter filter
                ? new Filter(filter.input(), Expressions.and(filter.condition(), condition))
                : new Filter(input, condition);
    }

    /** Exactly these columns of the input, in this order. */
    public static Relation select(Relation input, Collection<Column> columns) {
        return input.columns().equals(List.copyOf(columns)) ? input : new Project(input, passing(columns));
    }

    /** The input's columns, and further ones computed from them. */
    public static Relation extend(Relation input, Map<Column, Expression> computed) {
        if (computed.isEmpty()) {
            return input;
        }
        Map<Column, Expression> outputs = passing(input.columns());
        outputs.putAll(computed);
        return new Project(input, outputs);
    }

    public static Relation distinct(Relation input, Collection<Column> columns) {
        return new Relation.Aggregate(input, List.copyOf(columns), Map.of());
    }

    /** The outputs of a projection that hands these columns on. */
    public static Map<Column, Expression> passing(Collection<Column> columns) {
        Map<Column, Expression> outputs = new LinkedHashMap<>();
        columns.forEach(column -> outputs.put(column, column));
        return outputs;
    }

    /** Whether the test holds for an operator of the relation or of a query nested in it. */
    public static boolean anyNode(Relation relation, Predicate<Relation> test) {
        return test.test(relation)
                || relation.inputs().stream().anyMatch(input -> anyNode(input, test))
                || relation.expressions().stream()
                        .anyMatch(expression -> Expressions.anyNode(
                                expression,
                                node -> node instanceof NestedQuery nested && anyNode(nested.query(), test)));
    }

    /** Visits each operator of the relation and of the queries nested in it. */
    public static void forEachNode(Relation relation, Consumer<Relation> visitor) {
        anyNode(relation, node -> {
            visitor.accept(node);
            return false;
        });
    }

    public static boolean isVolatile(Relation relation) {
        return relation.expressions().stream().anyMatch(Expressions::isVolatile)
                || relation.inputs().stream().anyMatch(Relations::isVolatile);
    }

    /** The columns that a relation takes from enclosing rows. */
    public static Set<Column> outerColumns(Relation relation) {
        Set<Column> found = new LinkedHashSet<>();
        relation.expressions().forEach(expression -> Expressions.addColumns(expression, found));
        List<Relation> inputs = relation.inputs();
        inputs.forEach(input -> found.addAll(outerColumns(input)));
        if (!found.isEmpty() && !(relation instanceof SiteQuery)) {
            inputs.forEach(input -> input.columns().forEach(found::remove));
        }
        return found;
    }

    /** Replaces columns that the relation takes from enclosing rows. */
    public static Relation substitute(Relation relation, Map<Column, ? extends Expression> replacements) {
        return relation.map(
                input -> substitute(input, replacements),
                expression -> Expressions.substitute(expression, replacements));
    }

    static <K, V> Map<K, V> ordered(Map<K, V> entries) {
        return Collections.unmodifiableMap(new LinkedHashMap<>(entries));
    }

    static <K, V> Map<K, V> mapValues(Map<K, V> entries, UnaryOperator<V> replacement) {
        Map<K, V> result = new LinkedHashMap<>();
        entries.forEach((key, value) -> result.put(key, replacement.apply(value)));
        return result;
    }

    static List<Column> concat(Collection<Column> first, Collection<Column> second) {
        List<Column> result = new ArrayList<>(first);
        result.addAll(second);
        return Collections.unmodifiableList(result);
    }
}

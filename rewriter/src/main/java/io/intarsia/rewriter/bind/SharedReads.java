package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Body;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Shared;
import io.intarsia.rewriter.algebra.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Counts the readings of shared rows, and replaces a reading by the query that gives the rows. */
final class SharedReads {
    private final Map<Shared, Integer> counts = new HashMap<>();
    private final Map<Shared, Relation> replacements = new HashMap<>();

    void count(Body body) {
        map(body, relation -> {
            Relations.forEachNode(relation, node -> {
                if (node instanceof Source.SharedScan scan) {
                    counts.merge(scan.name(), 1, Integer::sum);
                }
            });
            return relation;
        });
    }

    int of(Shared name) {
        return counts.getOrDefault(name, 0);
    }

    /** Whether a LIMIT or an EXISTS in the body may leave some of the shared rows unread. */
    static boolean stopsEarly(Body body, Shared name) {
        Predicate<Relation> reads = rows -> Relations.anyNode(
                rows,
                node -> node instanceof Source.SharedScan scan && scan.name().equals(name));
        List<Relation> cut = new ArrayList<>();
        Consumer<Expression> findExists = value -> Expressions.anyNode(value, node -> {
            if (node instanceof Expression.Subquery subquery && subquery.use() == Expression.Subquery.Use.EXISTS) {
                cut.add(subquery.query());
            }
            return false;
        });
        UnaryOperator<Relation> search = relation -> {
            Relations.forEachNode(relation, node -> {
                if (node instanceof Relation.Limit) {
                    cut.add(node);
                }
                node.expressions().forEach(findExists);
            });
            return relation;
        };
        Bodies.map(body, search, value -> {
            findExists.accept(value);
            return Expressions.mapQueries(value, search);
        });
        return cut.stream().anyMatch(reads);
    }

    void inline(Shared name, Relation definition) {
        replacements.put(name, definition);
    }

    Body inlined(Body body) {
        return replacements.isEmpty() ? body : map(body, this::replace);
    }

    private Relation replace(Relation relation) {
        if (relation instanceof Source.SharedScan scan && replacements.containsKey(scan.name())) {
            return new Relation.Project(replacements.get(scan.name()), new LinkedHashMap<>(scan.outputs()));
        }
        return relation.map(this::replace, expression -> Expressions.mapQueries(expression, this::replace));
    }

    private static Body map(Body body, UnaryOperator<Relation> replacement) {
        return Bodies.map(body, replacement, expression -> Expressions.mapQueries(expression, replacement));
    }
}

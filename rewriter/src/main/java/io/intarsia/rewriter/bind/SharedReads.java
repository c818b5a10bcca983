package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Body;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Shared;
import io.intarsia.rewriter.algebra.Source;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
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

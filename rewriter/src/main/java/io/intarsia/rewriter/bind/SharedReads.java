package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.StatementBody;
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
    private final Map<SharedRowsId, Integer> counts = new HashMap<>();
    private final Map<SharedRowsId, Relation> replacements = new HashMap<>();

    void count(StatementBody body) {
        map(body, relation -> {
            Relations.forEachNode(relation, node -> {
                if (node instanceof LeafRelation.SharedScan scan) {
                    counts.merge(scan.name(), 1, Integer::sum);
                }
            });
            return relation;
        });
    }

    int of(SharedRowsId name) {
        return counts.getOrDefault(name, 0);
    }

    /** Whether a LIMIT or an EXISTS in the body may leave some of the shared rows unread. */
    static boolean stopsEarly(StatementBody body, SharedRowsId name) {
        Predicate<Relation> reads = rows -> Relations.anyNode(
                rows,
                node -> node instanceof LeafRelation.SharedScan scan
                        && scan.name().equals(name));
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
        StatementBodies.map(body, search, value -> {
            findExists.accept(value);
            return Expressions.mapQueries(value, search);
        });
        return cut.stream().anyMatch(reads);
    }

    void inline(SharedRowsId name, Relation definition) {
        replacements.put(name, definition);
    }

    StatementBody inlined(StatementBody body) {
        return replacements.isEmpty() ? body : map(body, this::replace);
    }

    private Relation replace(Relation relation) {
        if (relation instanceof LeafRelation.SharedScan scan && replacements.containsKey(scan.name())) {
            return new Relation.Project(replacements.get(scan.name()), new LinkedHashMap<>(scan.outputs()));
        }
        return relation.map(this::replace, expression -> Expressions.mapQueries(expression, this::replace));
    }

    private static StatementBody map(StatementBody body, UnaryOperator<Relation> replacement) {
        return StatementBodies.map(body, replacement, expression -> Expressions.mapQueries(expression, replacement));
    }
}

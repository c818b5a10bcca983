package io.intarsia.rewriter.bind;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.StatementBody;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Asserts what the algebra promises to the planner about columns. */
final class Invariants {
    private Invariants() {}

    static void check(BoundStatement statement) {
        statement.definitions().forEach(definition -> check(definition.body()));
        check(statement.body());
    }

    private static void check(StatementBody body) {
        Set<Column> row = new HashSet<>();
        if (body instanceof Write write) {
            row.addAll(write.target().columns());
            row.addAll(write.source().columns());
            row.addAll(write.written().keySet());
            row.add(Write.ACTION);
            write.onConflict()
                    .ifPresent(conflict -> row.addAll(conflict.excluded().keySet()));
        }
        StatementBodies.map(body, relation -> check(relation, Set.of()), expression -> check(expression, row));
    }

    private static Relation check(Relation node, Set<Column> outer) {
        Set<Column> given = new HashSet<>();
        for (Relation input : node.inputs()) {
            check(input, node instanceof Join ? union(outer, given) : outer);
            assertThat(node instanceof Join && !Collections.disjoint(given, input.columns()))
                    .as("the sides of a join share a column")
                    .isFalse();
            given.addAll(input.columns());
        }
        assertThat(given.containsAll(keys(node))).as("keys come from the input").isTrue();
        assertThat(Collections.disjoint(outer, node.columns()))
                .as("a column of an enclosing row is given again")
                .isTrue();
        assertThat(TypeCoercions.types(node.columns()).contains(SqlType.UNKNOWN))
                .as("a column has no type")
                .isFalse();
        Set<Column> visible = union(outer, given);
        node.expressions().forEach(expression -> check(expression, visible));
        return node;
    }

    private static Expression check(Expression expression, Set<Column> visible) {
        assertThat(visible.containsAll(Expressions.columns(expression)))
                .as("every column that is read is given")
                .isTrue();
        return Expressions.mapQueries(expression, query -> check(query, visible));
    }

    private static List<Column> keys(Relation node) {
        List<Column> keys = new ArrayList<>();
        List<SortKey> order = new ArrayList<>();
        if (node instanceof Relation.Aggregate aggregate) {
            keys.addAll(aggregate.keys());
            aggregate.calls().values().forEach(call -> order.addAll(call.order()));
        } else if (node instanceof Relation.Window window) {
            keys.addAll(window.partition());
            order.addAll(window.order());
        } else if (node instanceof Relation.Sort sort) {
            order.addAll(sort.keys());
        } else if (node instanceof Relation.Limit limit) {
            keys.addAll(limit.ties());
        } else if (node instanceof Relation.Lock lock) {
            lock.targets().forEach(target -> keys.addAll(target.columns()));
        }
        order.forEach(key -> keys.add(key.column()));
        return keys;
    }

    private static Set<Column> union(Set<Column> first, Set<Column> second) {
        Set<Column> both = new HashSet<>(first);
        both.addAll(second);
        return both;
    }
}

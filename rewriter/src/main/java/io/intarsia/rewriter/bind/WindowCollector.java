package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.WindowClause;
import io.intarsia.sql.type.SqlType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The named windows and the window function calls of one SELECT. */
final class WindowCollector {
    /** What the calls of one operator share. */
    record Partitioning(List<Expression> partition, List<BoundSortItem> order) {
        Partitioning map(UnaryOperator<Expression> replacement) {
            return new Partitioning(
                    partition.stream().map(replacement).toList(),
                    order.stream()
                            .map(item -> item.of(replacement.apply(item.value())))
                            .toList());
        }

        List<Expression> values() {
            return Stream.concat(partition.stream(), order.stream().map(BoundSortItem::value))
                    .toList();
        }
    }

    private record Use(Partitioning partitioning, WindowCall call) {}

    /** Each with the clauses of the window that it builds on filled in. */
    private final Map<String, WindowClause> named = new LinkedHashMap<>();

    private final Map<Use, Column> known = new HashMap<>();
    private final Map<Column, Use> uses = new LinkedHashMap<>();

    /** Of the rows that agree in the keys, the first in this order. */
    static Relation firstOfEach(Relation input, List<Column> keys, List<SortKey> order) {
        AggregateFunction function = CallBuilder.aggregate("row_number").function();
        Column number = new Column(function.name(), function.result());
        WindowCall call = WindowFrameBinder.whole(
                new AggregateCall(function, List.of(), false, Expression.Literal.TRUE, List.of()));
        List<SortKey> within =
                order.stream().filter(key -> !keys.contains(key.column())).toList();
        return new Relation.Filter(
                new Relation.Window(input, keys, BoundSortItem.withoutRepeats(within), Map.of(number, call)),
                Expressions.equal(number, new Expression.Literal(1L, SqlType.BIGINT)));
    }

    void declare(List<WindowClause.Named> windows) {
        for (WindowClause.Named window : windows) {
            if (named.put(window.name(), completed(window.window())) != null) {
                throw SqlState.WINDOWING_ERROR.error("window \"" + window.name() + "\" is already defined");
            }
        }
    }

    /** Finds the mistakes in named windows, also in those that no call uses. */
    void checkDeclared(NameScope scope) {
        named.values().forEach(window -> partitioning(window, scope));
    }

    Column add(AggregateCall call, WindowClause over, NameScope scope) {
        WindowClause window = completed(over);
        Partitioning partitioning = partitioning(window, scope);
        Use use = new Use(partitioning, WindowFrameBinder.bind(call, window.frame(), partitioning.order(), scope));
        return known.computeIfAbsent(use, added -> {
            Column column = new Column(call.function().name(), call.function().result());
            uses.put(column, use);
            return column;
        });
    }

    Set<Column> results() {
        return uses.keySet();
    }

    void rewrite(UnaryOperator<Expression> replacement) {
        uses.replaceAll((column, use) ->
                new Use(use.partitioning().map(replacement), use.call().map(replacement)));
    }

    /** The input with a column for each call. */
    Relation apply(Relation input, SetReturningCalls sets) {
        if (uses.isEmpty()) {
            return input;
        }
        Map<Partitioning, Map<Column, WindowCall>> operators = new LinkedHashMap<>();
        uses.forEach((column, use) -> operators
                .computeIfAbsent(use.partitioning(), key -> new LinkedHashMap<>())
                .put(column, use.call()));
        Relation rows = sets.expand(
                input,
                operators.keySet().stream()
                        .flatMap(key -> key.values().stream())
                        .toList());
        for (Map.Entry<Partitioning, Map<Column, WindowCall>> operator : operators.entrySet()) {
            KeyProjection keys = new KeyProjection(rows);
            List<Column> partition = operator.getKey().partition().stream()
                    .map(keys::of)
                    .distinct()
                    .toList();
            List<SortKey> order = operator.getKey().order().stream()
                    .map(item -> item.key(keys.of(item.value())))
                    .toList();
            rows = new Relation.Window(
                    keys.relation(), partition, BoundSortItem.withoutRepeats(order), operator.getValue());
        }
        return rows;
    }

    private static Partitioning partitioning(WindowClause window, NameScope scope) {
        NameScope inside = scope.in(ClauseKind.WINDOW);
        return new Partitioning(
                window.partitionBy().stream()
                        .flatMap(term -> RowValue.keys(term, inside).stream())
                        .toList(),
                BoundSortItem.bind(inside, window.orderBy()));
    }

    private WindowClause completed(WindowClause window) {
        String name = window.base();
        if (name == null) {
            return window;
        }
        WindowClause base = named.get(name);
        if (base == null) {
            throw SqlState.UNDEFINED_OBJECT.error("window \"" + name + "\" does not exist");
        }
        if (window.bare()) {
            return base;
        }
        if (!window.partitionBy().isEmpty()) {
            throw SqlState.WINDOWING_ERROR.error("cannot override PARTITION BY clause of window \"" + name + "\"");
        }
        if (!window.orderBy().isEmpty() && !base.orderBy().isEmpty()) {
            throw SqlState.WINDOWING_ERROR.error("cannot override ORDER BY clause of window \"" + name + "\"");
        }
        if (base.frame() != null) {
            throw SqlState.WINDOWING_ERROR.error("cannot copy window \"" + name + "\" because it has a frame clause");
        }
        List<SortBy> order = window.orderBy().isEmpty() ? base.orderBy() : window.orderBy();
        return new WindowClause(null, false, base.partitionBy(), order, window.frame());
    }
}

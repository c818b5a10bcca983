package io.intarsia.rewriter.bind;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The set-returning calls in the select list of one SELECT. They become a lateral join, in which calls of the same
 * depth of nesting run side by side.
 */
final class SetReturningCalls {
    /** A call of a function that returns rows. */
    record Call(TableFunction function, List<Expression> arguments) {}

    private final Map<Call, Column> known = new HashMap<>();
    private final Set<Column> results = new HashSet<>();

    /** The calls that have not been joined yet. Each comes after those in its arguments. */
    private final Map<Column, Call> pending = new LinkedHashMap<>();

    private final List<Column> positions = new ArrayList<>();

    /**
     * The rows of several functions side by side, with nulls where one has ended.
     *
     * @param calls each with the columns for its results
     * @param position a column for the number of the row
     */
    static Relation sideBySide(Map<List<Column>, Call> calls, Column position) {
        Relation rows = null;
        List<Expression> numbers = new ArrayList<>();
        for (Map.Entry<List<Column>, Call> entry : calls.entrySet()) {
            Column number = calls.size() == 1 ? position : position.twin();
            List<Column> columns = new ArrayList<>(entry.getKey());
            columns.add(number);
            Relation next = new LeafRelation.Generate(
                    entry.getValue().function(), entry.getValue().arguments(), columns);
            rows = rows == null
                    ? next
                    : new Join(Join.Kind.FULL, rows, next, Expressions.equal(first(numbers), number));
            numbers.add(number);
        }
        return calls.size() == 1
                ? requireNonNull(rows)
                : new Relation.Sort(
                        Relations.extend(requireNonNull(rows), Map.of(position, first(numbers))),
                        List.of(new SortKey(position, false, false)));
    }

    private static Expression first(List<Expression> numbers) {
        return numbers.size() == 1 ? numbers.get(0) : new Expression.Coalesce(numbers, SqlType.BIGINT);
    }

    Column add(Call call) {
        if (call.function().results().size() != 1) {
            throw SqlError.unsupported(
                    "the row-valued function " + call.function().name() + " outside FROM");
        }
        Function<Call, Column> create = added -> {
            Column column =
                    new Column(call.function().name(), call.function().results().get(0));
            results.add(column);
            pending.put(column, call);
            return column;
        };
        return call.arguments().stream().anyMatch(Expressions::isVolatile)
                ? create.apply(call)
                : known.computeIfAbsent(call, create);
    }

    Set<Column> results() {
        return results;
    }

    void rewrite(UnaryOperator<Expression> replacement) {
        pending.replaceAll((column, call) -> new Call(
                call.function(), call.arguments().stream().map(replacement).toList()));
    }

    /** The input joined with the calls that these values need. */
    Relation expand(Relation input, List<Expression> values) {
        Map<Integer, Map<List<Column>, Call>> levels = new TreeMap<>();
        depth(values, levels);
        Relation rows = input;
        for (Map<List<Column>, Call> level : levels.values()) {
            level.keySet().forEach(columns -> pending.remove(columns.get(0)));
            Column position = new Column("ordinality", SqlType.BIGINT);
            positions.add(position);
            Relation generated = sideBySide(level, position);
            rows = rows.equals(LeafRelation.Values.ONE_ROW)
                    ? generated
                    : new Join(Join.Kind.INNER, rows, generated, Expression.Literal.TRUE);
        }
        return rows;
    }

    /** The keys that keep the generated rows in their own order where ORDER BY does not tell them apart. */
    List<SortKey> order(Relation rows) {
        return positions.stream()
                .filter(position -> rows.columns().contains(position))
                .map(position -> new SortKey(position, false, false))
                .toList();
    }

    private int depth(List<Expression> values, Map<Integer, Map<List<Column>, Call>> levels) {
        int deepest = 0;
        for (Expression value : pending.isEmpty() ? List.<Expression>of() : values) {
            for (Column column : Expressions.columns(value)) {
                Call call = pending.get(column);
                if (call != null) {
                    int depth = depth(call.arguments(), levels) + 1;
                    levels.computeIfAbsent(depth, key -> new LinkedHashMap<>()).put(List.of(column), call);
                    deepest = Math.max(deepest, depth);
                }
            }
        }
        return deepest;
    }
}

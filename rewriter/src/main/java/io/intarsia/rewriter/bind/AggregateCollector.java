package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The aggregate calls and {@code GROUPING()} operations of one SELECT. */
final class AggregateCollector {
    /** An aggregate call whose order has no columns yet. */
    record Call(
            AggregateFunction function,
            List<Expression> arguments,
            boolean distinct,
            Expression filter,
            List<BoundSortItem> order) {
        /** Everything that is evaluated for each input row. */
        List<Expression> parts() {
            List<Expression> parts = new ArrayList<>(arguments);
            parts.add(filter);
            order.forEach(item -> parts.add(item.value()));
            return parts;
        }

        AggregateCall over(KeyProjection keys) {
            Map<Expression, Expression> sorted = new HashMap<>();
            List<SortKey> sort = new ArrayList<>();
            for (BoundSortItem item : order) {
                Column column = keys.of(filtered(item.value()));
                sorted.put(item.value(), column);
                sort.add(item.key(column));
            }
            List<Expression> values = arguments.stream()
                    .map(argument -> Expressions.columns(argument).isEmpty() && !Expressions.isVolatile(argument)
                            ? argument
                            : sorted.getOrDefault(argument, argument))
                    .toList();
            return new AggregateCall(function, values, distinct, filter, BoundSortItem.withoutRepeats(sort));
        }

        /** A sort key is computed below the aggregate, where it must not fail on a row that FILTER rejects. */
        private Expression filtered(Expression value) {
            boolean needless = value instanceof Column || filter.equals(Expression.Literal.TRUE);
            return needless || Expressions.isVolatile(filter) || Expressions.hasQuery(filter)
                    ? value
                    : new Expression.Case(
                            List.of(filter, value, new Expression.Literal(null, value.type())), value.type());
        }
    }

    private final Map<Call, Column> known = new HashMap<>();
    private final Map<Column, Call> calls = new LinkedHashMap<>();
    private final Map<List<Expression>, Column> groupings = new LinkedHashMap<>();
    private final List<Expression> direct = new ArrayList<>();
    private final Set<Column> results = new HashSet<>();

    Column add(Call call) {
        Function<Call, Column> create = added -> {
            Column column = result(call.function().name(), call.function().result());
            calls.put(column, call);
            return column;
        };
        return call.parts().stream().anyMatch(Expressions::isVolatile)
                ? create.apply(call)
                : known.computeIfAbsent(call, create);
    }

    /** The value that a column has in every row of a group, for a type that cannot be a key. */
    Column addAnyValue(Column column) {
        AggregateCall call = CallBuilder.aggregate("any_value", column);
        return add(new Call(call.function(), call.arguments(), false, call.filter(), List.of()));
    }

    Column addGrouping(List<Expression> arguments) {
        return groupings.computeIfAbsent(arguments, added -> result("grouping", SqlType.INTEGER));
    }

    /** Notes the direct arguments of an ordered-set aggregate, which must be the same for all rows of a group. */
    void addDirect(List<Expression> arguments) {
        direct.addAll(arguments);
    }

    List<Expression> direct() {
        return direct;
    }

    boolean isEmpty() {
        return results.isEmpty();
    }

    Set<Column> results() {
        return results;
    }

    Map<Column, AggregateCall> calls(KeyProjection keys) {
        Map<Column, AggregateCall> bound = new LinkedHashMap<>();
        calls.forEach((column, call) -> bound.put(column, call.over(keys)));
        return bound;
    }

    Map<List<Expression>, Column> groupings() {
        return groupings;
    }

    private Column result(String name, SqlType type) {
        Column column = new Column(name, type);
        results.add(column);
        return column;
    }
}

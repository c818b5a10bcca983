package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Coalesce;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.simplify.PredicateLogic;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Aggregates in two steps: partial ones over any division of the rows, then their merger, from which the results are
 * computed. An average is a sum and a count; the arguments of a DISTINCT aggregate become keys of the first step.
 */
final class AggregateSplit {
    private static final Set<String> SELF_MERGING =
            Set.of("sum", "min", "max", "bool_and", "bool_or", "every", "bit_and", "bit_or", "bit_xor");
    private static final Set<String> SPREADS =
            Set.of("var_pop", "var_samp", "variance", "stddev_pop", "stddev_samp", "stddev");

    private final Map<Expression, Column> extraKeys = new LinkedHashMap<>();
    private final Map<AggregateCall, Column> mergedByPartial = new HashMap<>();
    private final Map<Column, AggregateCall> partial = new LinkedHashMap<>();
    private final Map<Column, AggregateCall> merged = new LinkedHashMap<>();
    private final Map<Column, Expression> results = new LinkedHashMap<>();

    private AggregateSplit() {}

    static Optional<AggregateSplit> of(Map<Column, AggregateCall> calls) {
        AggregateSplit split = new AggregateSplit();
        for (Map.Entry<Column, AggregateCall> call : calls.entrySet()) {
            Optional<Expression> result = split.add(call.getValue());
            if (result.isEmpty()) {
                return Optional.empty();
            }
            split.results.put(
                    call.getKey(), CallBuilder.cast(result.get(), call.getKey().type(), false));
        }
        return Optional.of(split);
    }

    static boolean ignoresOrder(AggregateCall call) {
        String name = call.function().name();
        return SELF_MERGING.contains(name) || SPREADS.contains(name) || name.equals("count") || name.equals("avg");
    }

    private Optional<Expression> add(AggregateCall call) {
        if (Expressions.isVolatile(call.filter()) || call.arguments().stream().anyMatch(Expressions::isVolatile)) {
            return Optional.empty();
        }
        if (call.distinct()) {
            return addDistinct(call);
        }
        String name = call.function().name();
        if (name.equals("count")) {
            return Optional.of(count(call));
        }
        if (!ignoresOrder(call)) {
            return Optional.empty();
        }
        Expression argument = call.arguments().get(0);
        if (SELF_MERGING.contains(name)) {
            return Optional.of(merge(name, call, name, argument));
        }
        boolean exact = argument.type().isInteger() || argument.type().kind() == SqlType.Kind.NUMERIC;
        if (name.equals("avg") && Types.isNumber(argument.type())) {
            SqlType type = exact ? SqlType.NUMERIC : SqlType.DOUBLE;
            Expression sum = merge("sum", call, "sum", exact ? argument : CallBuilder.operand(argument, type));
            return Optional.of(
                    CallBuilder.call("/", CallBuilder.operand(sum, type), CallBuilder.operand(count(call), type)));
        }
        if (!exact) {
            return Optional.empty();
        }
        Expression number = CallBuilder.operand(argument, SqlType.NUMERIC);
        return Optional.of(CallBuilder.spread(
                name,
                count(call),
                merge("sum", call, "sum", argument),
                merge("sum", call, "sum", CallBuilder.call("*", number, number))));
    }

    private Optional<Expression> addDistinct(AggregateCall call) {
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments()) {
            // A row that the filter rejects must not be able to make the argument fail.
            if (!Types.isComparable(argument.type())
                    || (!call.filter().equals(Literal.TRUE) && PredicateLogic.canFail(argument))) {
                return Optional.empty();
            }
            arguments.add(key(argument));
        }
        call.order().forEach(key -> key(key.column()));
        Column column = new Column(call.function().name(), call.function().result());
        merged.put(
                column,
                new AggregateCall(
                        call.function(),
                        arguments,
                        true,
                        call.filter().equals(Literal.TRUE) ? Literal.TRUE : key(call.filter()),
                        call.order()));
        return Optional.of(column);
    }

    private Expression key(Expression value) {
        return extraKeys.computeIfAbsent(
                value, unused -> value instanceof Column column ? column : new Column("key", value.type()));
    }

    private Expression count(AggregateCall call) {
        Expression total = CallBuilder.cast(
                merge("sum", call, "count", call.arguments().toArray(Expression[]::new)), SqlType.BIGINT, false);
        return new Coalesce(List.of(total, new Literal(0L, SqlType.BIGINT)), SqlType.BIGINT);
    }

    private Column merge(String merger, AggregateCall original, String name, Expression... arguments) {
        AggregateCall resolved = CallBuilder.aggregate(name, arguments);
        return mergedByPartial.computeIfAbsent(
                new AggregateCall(resolved.function(), resolved.arguments(), false, original.filter(), List.of()),
                call -> {
                    Column part = new Column(name, call.function().result());
                    partial.put(part, call);
                    AggregateCall merging = CallBuilder.aggregate(merger, part);
                    Column whole = new Column(name, merging.function().result());
                    merged.put(whole, merging);
                    return whole;
                });
    }

    /** Whether the first step has keys beyond those that it is given. */
    boolean addsKeys() {
        return !extraKeys.isEmpty();
    }

    /** What the first step needs computed beforehand. */
    Map<Column, Expression> computedKeys() {
        Map<Column, Expression> computed = new LinkedHashMap<>();
        extraKeys.forEach((value, column) -> computed.put(column, value));
        computed.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
        return computed;
    }

    Aggregate partial(Relation input, Collection<Column> keys) {
        return new Aggregate(
                input,
                Stream.concat(keys.stream(), extraKeys.values().stream())
                        .distinct()
                        .toList(),
                partial);
    }

    Aggregate merger(Relation partials, List<Column> keys) {
        return new Aggregate(partials, keys, merged);
    }

    /** The projection that follows the merger. */
    Map<Column, Expression> results(List<Column> keys) {
        Map<Column, Expression> outputs = Relations.passing(keys);
        outputs.putAll(results);
        return outputs;
    }
}

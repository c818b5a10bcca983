package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.AggregateFunction.Form;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.library.BuiltinAggregate.Code;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.Numbers;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The overloads of one aggregate or window function. */
final class AggregateFunctions {
    private static final List<String> INTEGERS = List.of("int2", "int4", "int8");
    private static final List<String> EXACT = List.of("int2", "int4", "int8", "numeric");
    private static final List<String> FLOATS = List.of("float4", "float8");
    private static final List<String> ORDERED = List.of(
            "int2",
            "int4",
            "int8",
            "numeric",
            "float4",
            "float8",
            "text",
            "bpchar",
            "date",
            "time",
            "timestamp",
            "timestamptz",
            "interval",
            "anyarray",
            "anyenum",
            "anyopaque");

    private final String name;
    private final List<Overload<AggregateFunction>> overloads = new ArrayList<>();

    private AggregateFunctions(String name) {
        this.name = name;
    }

    static List<Overload<AggregateFunction>> named(String name) {
        AggregateFunctions aggregates = new AggregateFunctions(name);
        aggregates.defineTotals();
        aggregates.defineStatistics();
        aggregates.defineCollections();
        aggregates.defineWindowFunctions();
        return aggregates.overloads;
    }

    private void defineTotals() {
        switch (name) {
            case "count" ->
                Stream.of("", "any")
                        .forEach(parameter -> plain(parameter + " -> int8", RunningAccumulators.Count::new));
            case "sum" -> defineSums();
            case "avg" -> {
                EXACT.forEach(type -> plain(
                        type + " -> numeric",
                        () -> new RunningAccumulators.Exact(
                                (sum, count) -> Decimals.divide(sum, BigDecimal.valueOf(count)))));
                FLOATS.forEach(type -> plain(type + " -> float8", () -> new Regression(Regression::meanOfX)));
                plain(
                        "interval -> interval",
                        () -> new RunningAccumulators.Fold<>(
                                Interval::plus,
                                (Interval sum, Long count) -> DateTimeArithmetic.dividedBy(sum, count.doubleValue())));
            }
            case "min" -> extreme(1);
            case "max" -> extreme(-1);
            case "bool_and", "every" -> fold("bool", Boolean::logicalAnd);
            case "bool_or" -> fold("bool", Boolean::logicalOr);
            case "bit_and" -> bitwise((left, right) -> left & right);
            case "bit_or" -> bitwise((left, right) -> left | right);
            case "bit_xor" -> bitwise((left, right) -> left ^ right);
            case "any_value" -> fold("anyelement", (Object first, Object later) -> first);
            default -> {}
        }
    }

    private void defineSums() {
        for (String type : EXACT) {
            boolean narrow = type.equals("int2") || type.equals("int4");
            plain(
                    type + (narrow ? " -> int8" : " -> numeric"),
                    () -> new RunningAccumulators.Exact(
                            (sum, count) -> narrow ? (Object) Numbers.integer(sum, SqlType.BIGINT) : sum));
        }
        fold("float4", (Float sum, Float value) ->
                (float) Numbers.checked(sum + value, sum.isInfinite() || value.isInfinite(), true));
        fold(
                "float8",
                (Double sum, Double value) ->
                        Numbers.checked(sum + value, sum.isInfinite() || value.isInfinite(), true));
        fold("interval", Interval::plus);
    }

    private void defineStatistics() {
        VarianceStatistic.named(name).ifPresent(spread -> {
            EXACT.forEach(type -> plain(type + " -> numeric", spread::exactAccumulator));
            FLOATS.forEach(type -> plain(type + " -> float8", () -> new Regression(sums -> sums.spread(spread))));
        });
        Regression.named(name)
                .ifPresent(statistic -> plain(
                        "float8 float8 -> " + (name.equals("regr_count") ? "int8" : "float8"),
                        () -> new Regression(statistic)));
        switch (name) {
            case "percentile_cont" -> {
                for (String type : List.of("float8", "interval")) {
                    orderedSet("float8 " + type + " -> " + type, OrderedSet::continuous);
                    orderedSet("_float8 " + type + " -> _" + type, OrderedSet::continuous);
                }
            }
            case "percentile_disc" -> {
                orderedSet("float8 anyelement -> anyelement", OrderedSet::discrete);
                orderedSet("_float8 anyelement -> anyarray", OrderedSet::discrete);
            }
            case "mode" -> orderedSet("anyelement -> anyelement", OrderedSet::mode);
            default -> {}
        }
    }

    private void defineCollections() {
        switch (name) {
            case "string_agg" ->
                Stream.of("text text -> text", "bytea bytea -> bytea")
                        .forEach(signature -> collecting(signature, CollectingAccumulator::joined));
            case "array_agg" -> {
                collecting("anynonarray -> anyarray", CollectingAccumulator::array);
                collecting("anyopaque -> anyarray", CollectingAccumulator::array);
                collecting("anyarray -> anyarray", CollectingAccumulator::stacked);
            }
            case "json_agg", "jsonb_agg" ->
                collecting("anyelement -> " + name.replace("_agg", ""), CollectingAccumulator::jsonArray);
            case "json_object_agg", "jsonb_object_agg" ->
                collecting("any any -> " + name.replace("_object_agg", ""), CollectingAccumulator::jsonObject);
            default -> {}
        }
    }

    private void defineWindowFunctions() {
        List<String> signatures = switch (name) {
            case "row_number", "rank", "dense_rank" -> List.of("-> int8");
            case "percent_rank", "cume_dist" -> List.of("-> float8");
            case "ntile" -> List.of("int4 -> int4");
            case "lag", "lead" ->
                List.of(
                        "anyelement -> anyelement",
                        "anyelement int4 -> anyelement",
                        "anycompatible int4 anycompatible -> anycompatible");
            case "first_value", "last_value" -> List.of("anyelement -> anyelement");
            case "nth_value" -> List.of("anyelement int4 -> anyelement");
            default -> List.of();
        };
        signatures.forEach(signature -> add(signature, Form.WINDOW, false, (types, collation) -> {
            throw SqlState.WRONG_OBJECT_TYPE.error("window function " + name + " requires an OVER clause");
        }));
    }

    /** Of equal values, such as 1.0 and 1.00, PostgreSQL keeps the later. */
    private void extreme(int sign) {
        ORDERED.forEach(type -> add(type + " -> " + type, Form.PLAIN, false, (types, collation) -> {
            Comparator<Object> order = collation.comparator(types.result());
            BinaryOperator<Object> choice =
                    (kept, value) -> sign * Integer.signum(order.compare(kept, value)) < 0 ? kept : value;
            return () -> new RunningAccumulators.Fold<>(choice, (result, count) -> result);
        }));
    }

    private void bitwise(LongBinaryOperator operator) {
        INTEGERS.forEach(type -> fold(type, (Long left, Long right) -> operator.applyAsLong(left, right)));
    }

    private <T> void fold(String type, BinaryOperator<T> step) {
        plain(type + " -> " + type, () -> new RunningAccumulators.Fold<>(step, (result, count) -> result));
    }

    private void plain(String signature, Supplier<Accumulator> accumulators) {
        add(signature, Form.PLAIN, false, (types, collation) -> accumulators);
    }

    private void collecting(String signature, CollectingAccumulator.Finish finish) {
        add(signature, Form.PLAIN, true, (types, collation) -> () -> new CollectingAccumulator(types, finish));
    }

    private void orderedSet(String signature, FunctionImplementation.Unary<OrderedSet> finish) {
        add(signature, Form.ORDERED_SET, true, (types, collation) -> () -> OrderedSet.accumulator(types, finish));
    }

    private void add(String signature, Form form, boolean keepsInput, Code code) {
        overloads.add(new Overload<>(
                FunctionSignature.parse(signature),
                actual -> new BuiltinAggregate(name, actual, form, keepsInput, code)));
    }
}

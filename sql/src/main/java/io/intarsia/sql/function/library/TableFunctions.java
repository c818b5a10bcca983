package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.function.library.BuiltinTableFunction.Code;
import io.intarsia.sql.function.pattern.Regex;
import io.intarsia.sql.type.ArrayValues;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.Json;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The overloads of one function that returns rows. */
final class TableFunctions {
    private final String name;
    private final List<Overload<TableFunction>> overloads = new ArrayList<>();

    /** The values of a function with one result, whose arguments are not null. */
    private interface Values {
        Stream<?> of(@Nullable Object[] arguments, EvaluationEnvironment environment, Collation collation);
    }

    private TableFunctions(String name) {
        this.name = name;
    }

    static List<Overload<TableFunction>> named(String name) {
        TableFunctions functions = new TableFunctions(name);
        functions.define();
        Stream.of("json", "jsonb").forEach(functions::defineJson);
        return functions.overloads;
    }

    private void define() {
        switch (name) {
            case "generate_series" -> defineSeries();
            case "unnest" ->
                single(
                        "anyarray -> anyelement",
                        (arguments, environment, collation) -> ArrayValues.elements((List<?>) arguments[0]).stream());
            case "generate_subscripts" ->
                single(
                        "anyarray int4 -> int4",
                        (arguments, environment, collation) -> LongStream.rangeClosed(
                                        ArrayValues.lowerBound((List<?>) arguments[0]),
                                        Objects.requireNonNullElse(
                                                ArrayFunctions.upperBound((List<?>) arguments[0], (Long) arguments[1]),
                                                -1L))
                                .boxed());
            case "string_to_table" ->
                Stream.of("text text", "text text text")
                        .forEach(parameters -> add(
                                parameters + " -> text",
                                List.of(),
                                (arguments, environment, collation) ->
                                        rows(Stream.ofNullable(ArrayFunctions.fields(arguments))
                                                .flatMap(List::stream))));
            case "regexp_split_to_table" -> regex("text", call -> call.split().stream());
            case "regexp_matches" ->
                regex("_text", call -> call.matches().stream().map(Regex.Match::captured));
            default -> {}
        }
    }

    private void defineSeries() {
        for (String type : List.of("int4", "int8", "numeric")) {
            for (int count = 2; count <= 3; count++) {
                single(
                        (type + " ").repeat(count) + "-> " + type,
                        (arguments, environment, collation) -> numbers(arguments));
            }
        }
        for (SqlType type : List.of(SqlType.TIMESTAMP, SqlType.TIMESTAMPTZ)) {
            single("T T interval -> T".replace("T", type.name()), (arguments, environment, collation) -> {
                Interval step = (Interval) arguments[2];
                return series(
                        arguments,
                        step.span().compareTo(Duration.ZERO),
                        collation.comparator(type),
                        value -> TimeOperators.plus(value, step, environment));
            });
        }
    }

    private static Stream<?> numbers(@Nullable Object[] arguments) {
        if (arguments[0] instanceof Long) {
            long step = arguments.length > 2 ? (Long) arguments[2] : 1;
            // The series ends where a sum would overflow.
            return series(arguments, Long.signum(step), Collation.CODE_POINT.comparator(SqlType.BIGINT), value -> {
                long next = (Long) value + step;
                return (next < (Long) value) == (step < 0) ? next : null;
            });
        }
        BigDecimal step = arguments.length > 2 ? (BigDecimal) arguments[2] : BigDecimal.ONE;
        return series(
                arguments,
                step.signum(),
                Collation.CODE_POINT.comparator(SqlType.NUMERIC),
                value -> ((BigDecimal) value).add(step));
    }

    private static Stream<?> series(
            @Nullable Object[] arguments,
            int direction,
            Comparator<Object> order,
            FunctionImplementation.Unary<Object> next) {
        if (direction == 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("step size cannot equal zero");
        }
        Object last = arguments[1];
        Comparator<Object> onward = direction > 0 ? order : order.reversed();
        return Stream.iterate(arguments[0], value -> value != null && onward.compare(value, last) <= 0, next::of);
    }

    private void regex(String result, Function<RegexCall, Stream<?>> values) {
        for (String parameters : List.of("text text", "text text text")) {
            single(
                    parameters + " -> " + result,
                    (arguments, environment, collation) -> values.apply(
                            RegexCall.reader(List.of("flags"), collation).apply(arguments)));
        }
    }

    private void defineJson(String type) {
        switch (name.replace(type, "*")) {
            case "*_array_elements" -> elements(type, type, json -> json);
            case "*_array_elements_text" -> elements(type, "text", Json::text);
            case "*_each" -> members(type, type, json -> json);
            case "*_each_text" -> members(type, "text", Json::text);
            case "*_object_keys" ->
                single(
                        type + " -> text",
                        (arguments, environment, collation) ->
                                membersOf(arguments[0]).map(Map.Entry::getKey));
            default -> {}
        }
    }

    private void elements(String type, String result, FunctionImplementation.Unary<String> finish) {
        strict(
                type + " -> " + result,
                List.of("value"),
                (arguments, environment, collation) ->
                        rows(Json.elements(JsonPaths.require((String) arguments[0], Json.Kind.ARRAY)).stream()
                                .map(finish::of)));
    }

    private void members(String type, String result, FunctionImplementation.Unary<String> finish) {
        strict(
                type + " -> text " + result,
                List.of("key", "value"),
                (arguments, environment, collation) -> membersOf(arguments[0])
                        .map(member -> new Object[] {member.getKey(), finish.of(member.getValue())})
                        .iterator());
    }

    private static Stream<Map.Entry<String, String>> membersOf(Object json) {
        return Json.members(JsonPaths.require((String) json, Json.Kind.OBJECT)).stream();
    }

    private static Iterator<@Nullable Object[]> rows(Stream<?> values) {
        return values.map(value -> new Object[] {value}).iterator();
    }

    private void single(String signature, Values values) {
        strict(
                signature,
                List.of(),
                (arguments, environment, collation) -> rows(values.of(arguments, environment, collation)));
    }

    private void strict(String signature, List<String> resultNames, Code code) {
        add(
                signature,
                resultNames,
                (arguments, environment, collation) -> Arrays.asList(arguments).contains(null)
                        ? Collections.emptyIterator()
                        : code.rows(arguments, environment, collation));
    }

    private void add(String signature, List<String> resultNames, Code code) {
        overloads.add(new Overload<>(
                FunctionSignature.parse(signature),
                actual -> new BuiltinTableFunction(name, actual, resultNames, code)));
    }
}

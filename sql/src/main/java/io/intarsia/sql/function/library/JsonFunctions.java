package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.library.JsonPaths.Change;
import io.intarsia.sql.type.ArrayValues;
import io.intarsia.sql.type.Json;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions and operators of json and jsonb. */
final class JsonFunctions {
    private JsonFunctions() {}

    static void define(ScalarOverloads scalars) {
        for (String type : List.of("json", "jsonb")) {
            switch (scalars.name()) {
                case "->" -> defineSteps(scalars, type, type, json -> json);
                case "->>" -> defineSteps(scalars, type, "text", Json::text);
                case "#>" -> scalars.binary(type + " _text -> " + type, JsonPaths::follow);
                case "#>>" ->
                    scalars.binary(
                            type + " _text -> text",
                            (String json, List<?> path) -> Json.text(JsonPaths.follow(json, path)));
                default -> defineNamed(scalars, type);
            }
        }
        defineJsonbOnly(scalars);
    }

    private static void defineSteps(
            ScalarOverloads scalars, String type, String result, UnaryOperator<@Nullable String> finish) {
        scalars.binary(
                type + " text -> " + result, (String json, String key) -> finish.apply(JsonPaths.member(json, key)));
        // PostgreSQL stores a lone jsonb scalar as an array of one, and lets it be subscripted as such.
        scalars.binary(
                type + " int4 -> " + result,
                (String json, Long index) -> finish.apply(JsonPaths.element(
                        type.equals("jsonb") && Json.isScalar(json) ? Json.array(List.of(json)) : json, index)));
    }

    /** The functions that exist for both types, whose names here have a star in place of the type's. */
    private static void defineNamed(ScalarOverloads scalars, String type) {
        ScalarOverloads building = scalars.with(FunctionTrait.ZONED, FunctionTrait.TAKES_NULLS);
        switch (scalars.name().replace(type, "*")) {
            case "*_typeof" -> scalars.unary(type + " -> text", (String json) -> JsonPaths.name(Json.kind(json)));
            case "*_array_length" ->
                scalars.unary(type + " -> int4", (String json) -> (long)
                        Json.elements(JsonPaths.require(json, Json.Kind.ARRAY)).size());
            case "*_extract_path" ->
                scalars.general(type + " text... -> " + type, (arguments, environment) -> follow(arguments));
            case "*_extract_path_text" ->
                scalars.general(type + " text... -> text", (arguments, environment) -> Json.text(follow(arguments)));
            case "to_*" -> building(scalars.with(FunctionTrait.ZONED), "anyelement -> " + type, JsonFunctions::value);
            case "*_build_array" ->
                Stream.of("", "any...")
                        .forEach(parameters -> building(building, parameters + " -> " + type, JsonFunctions::array));
            case "*_build_object" ->
                Stream.of("", "any...")
                        .forEach(parameters -> building(building, parameters + " -> " + type, JsonFunctions::object));
            default -> {}
        }
    }

    private static void defineJsonbOnly(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "@>" -> scalars.binary("jsonb jsonb -> bool", JsonPaths::contains);
            case "<@" ->
                scalars.binary("jsonb jsonb -> bool", (String inner, String outer) -> JsonPaths.contains(outer, inner));
            case "?", "jsonb_exists" -> scalars.binary("jsonb text -> bool", JsonPaths::hasKey);
            case "?|", "jsonb_exists_any" ->
                scalars.binary(
                        "jsonb _text -> bool",
                        (String json, List<?> keys) ->
                                ArrayValues.elements(keys).stream().anyMatch(key -> JsonPaths.hasKey(json, key)));
            case "?&", "jsonb_exists_all" ->
                scalars.binary(
                        "jsonb _text -> bool",
                        (String json, List<?> keys) -> ArrayValues.elements(keys).stream()
                                .allMatch(key -> key == null || JsonPaths.hasKey(json, key)));
            case "||" -> scalars.binary("jsonb jsonb -> jsonb", JsonPaths::concatenate);
            case "-" -> {
                scalars.binary(
                        "jsonb text -> jsonb", (String json, String key) -> JsonPaths.withoutKeys(json, List.of(key)));
                scalars.binary("jsonb _text -> jsonb", JsonPaths::withoutKeys);
                scalars.binary("jsonb int4 -> jsonb", JsonPaths::withoutElement);
            }
            case "#-" ->
                scalars.binary(
                        "jsonb _text -> jsonb",
                        (String json, List<?> path) -> JsonPaths.change(json, path, Change.DELETE, Json.NULL));
            case "jsonb_set" ->
                scalars.each(
                        List.of("jsonb _text jsonb", "jsonb _text jsonb bool"), "jsonb", (arguments, environment) -> {
                            Change change = arguments.length == 3 || (Boolean) arguments[3]
                                    ? Change.REPLACE_OR_ADD
                                    : Change.REPLACE;
                            return JsonPaths.change(
                                    (String) arguments[0], (List<?>) arguments[1], change, (String) arguments[2]);
                        });
            case "jsonb_pretty" -> scalars.unary("jsonb -> text", (String json) -> JsonValues.indented(json, "\n"));
            case "jsonb_insert" ->
                scalars.each(
                        List.of("jsonb _text jsonb", "jsonb _text jsonb bool"),
                        "jsonb",
                        (arguments, environment) -> JsonPaths.change(
                                (String) arguments[0],
                                (List<?>) arguments[1],
                                arguments.length > 3 && (Boolean) arguments[3]
                                        ? Change.INSERT_AFTER
                                        : Change.INSERT_BEFORE,
                                (String) arguments[2]));
            case "array_to_json" ->
                building(scalars.with(FunctionTrait.ZONED), "anyarray -> json", JsonFunctions::value);
            case "jsonb_strip_nulls" -> scalars.unary("jsonb -> jsonb", JsonPaths::withoutNulls);
            default -> {}
        }
    }

    private static @Nullable String follow(@Nullable Object[] arguments) {
        return JsonPaths.follow((String) arguments[0], Arrays.asList(arguments).subList(1, arguments.length));
    }

    /** Makes JSON text from SQL values. */
    private interface Builder {
        String build(@Nullable Object[] arguments, FunctionSignature types, ZoneId zone);
    }

    private static void building(ScalarOverloads scalars, String signature, Builder builder) {
        scalars.perCall(
                signature,
                (types, collation) -> (arguments, environment) -> JsonValues.as(
                        types.result(),
                        builder.build(arguments, types, environment.clock().getZone())));
    }

    private static String value(@Nullable Object[] arguments, FunctionSignature types, ZoneId zone) {
        return JsonValues.of(arguments[0], types.parameter(0), zone);
    }

    private static String array(@Nullable Object[] arguments, FunctionSignature types, ZoneId zone) {
        return Json.array(IntStream.range(0, arguments.length)
                .mapToObj(index -> JsonValues.of(arguments[index], types.parameter(index), zone))
                .toList());
    }

    private static String object(@Nullable Object[] arguments, FunctionSignature types, ZoneId zone) {
        if (arguments.length % 2 != 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("argument list must have even number of elements");
        }
        StringJoiner members = new StringJoiner(", ", "{", "}");
        for (int index = 0; index < arguments.length; index += 2) {
            members.add(JsonValues.key(arguments[index], types.parameter(index), types.result(), zone) + " : "
                    + JsonValues.of(arguments[index + 1], types.parameter(index + 1), zone));
        }
        return members.toString();
    }
}

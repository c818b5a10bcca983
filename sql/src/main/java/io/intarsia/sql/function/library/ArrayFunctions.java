package io.intarsia.sql.function.library;

import static io.intarsia.sql.type.ArrayValues.lowerBound;
import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.ArrayValues;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions and operators of arrays. */
public final class ArrayFunctions {
    static final String CONSTRUCTOR = "array[]";
    public static final String SUBSCRIPT = "[]";
    public static final String ASSIGNMENT = "[]=";
    public static final String SLICE = "[:]";

    private static final int LONGEST_GAP = 1_000_000;
    private static final String ARRAY = "anycompatiblearray";
    private static final String APPEND = ARRAY + " anycompatible -> " + ARRAY;
    private static final String PREPEND = "anycompatible " + ARRAY + " -> " + ARRAY;
    private static final String CONCATENATE = ARRAY + " " + ARRAY + " -> " + ARRAY;

    private ArrayFunctions() {}

    static void define(ScalarOverloads scalars) {
        defineShape(scalars);
        defineChanges(scalars.with(FunctionTrait.TAKES_NULLS));
        defineSearches(scalars);
        defineText(scalars.with(FunctionTrait.TAKES_NULLS));
    }

    public static ScalarFunction constructor(SqlType member, int count) {
        FunctionSignature signature = new FunctionSignature(
                Collections.nCopies(count, member),
                false,
                List.of(Types.elementOf(member).array()));
        return new BuiltinScalarFunction(
                CONSTRUCTOR,
                signature,
                Set.of(FunctionTrait.TAKES_NULLS),
                (types, collation) -> (arguments, environment) ->
                        member.element() == null ? Arrays.asList(arguments) : stack(Arrays.asList(arguments)));
    }

    /** Arrays of one shape as the rows of an array with one more dimension. */
    static List<?> stack(List<?> rows) {
        if (rows.stream().allMatch(row -> row == null || ((List<?>) row).isEmpty())) {
            return List.of();
        }
        if (!ArrayValues.isRectangular(rows)) {
            throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
                    "multidimensional arrays must have sub-arrays with matching dimensions");
        }
        return rows;
    }

    private static void defineShape(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case SUBSCRIPT ->
                scalars.general("anyarray int4... -> anyelement", (arguments, environment) -> element(arguments));
            case SLICE -> scalars.ternary("anyarray int4 int4 -> anyarray", ArrayFunctions::slice);
            case "trim_array" -> scalars.binary("anyarray int4 -> anyarray", ArrayFunctions::trim);
            case "cardinality" ->
                scalars.unary("anyarray -> int4", (List<?> array) ->
                        (long) ArrayValues.elements(array).size());
            case "array_ndims" ->
                scalars.unary(
                        "anyarray -> int4",
                        (List<?> array) -> array.isEmpty()
                                ? null
                                : (Object) (long) ArrayValues.dimensions(array).size());
            case "array_dims" ->
                scalars.unary(
                        "anyarray -> text",
                        (List<?> array) -> array.isEmpty()
                                ? null
                                : ArrayValues.dimensions(array).stream()
                                        .map(length ->
                                                "[" + lowerBound(array) + ":" + (lowerBound(array) + length - 1) + "]")
                                        .collect(Collectors.joining()));
            case "array_length" -> scalars.binary("anyarray int4 -> int4", ArrayFunctions::length);
            case "array_upper" -> scalars.binary("anyarray int4 -> int4", ArrayFunctions::upperBound);
            case "array_lower" ->
                scalars.binary(
                        "anyarray int4 -> int4",
                        (List<?> array, Long dimension) ->
                                length(array, dimension) == null ? null : (Object) lowerBound(array));
            default -> {}
        }
    }

    private static void defineChanges(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "||" -> {
                scalars.general(APPEND, ArrayFunctions::append);
                scalars.general(PREPEND, ArrayFunctions::prepend);
                scalars.general(CONCATENATE, ArrayFunctions::concatenate);
            }
            case ASSIGNMENT ->
                scalars.with(FunctionTrait.DRIVER_ONLY)
                        .general(
                                ARRAY + " int4 anycompatible -> " + ARRAY,
                                (arguments, environment) -> withElement(arguments));
            case "array_append" -> scalars.general(APPEND, ArrayFunctions::append);
            case "array_prepend" -> scalars.general(PREPEND, ArrayFunctions::prepend);
            case "array_cat" -> scalars.general(CONCATENATE, ArrayFunctions::concatenate);
            case "array_remove" ->
                searching(
                        scalars,
                        APPEND,
                        (array, found, arguments) ->
                                flat(array).stream().filter(found.negate()).toList());
            case "array_replace" ->
                searching(
                        scalars,
                        ARRAY + " anycompatible anycompatible -> " + ARRAY,
                        (array, found, arguments) -> replace(array, found, arguments[2]));
            case "array_position" ->
                Stream.of("", " int4")
                        .forEach(start -> searching(
                                scalars, ARRAY + " anycompatible" + start + " -> int4", ArrayFunctions::position));
            case "array_positions" ->
                searching(
                        scalars,
                        ARRAY + " anycompatible -> _int4",
                        (array, found, arguments) -> positions(array, found).toList());
            default -> {}
        }
    }

    private static void defineSearches(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "@>" -> comparing(scalars, (left, right) -> !right.contains(null) && left.containsAll(right));
            case "<@" -> comparing(scalars, (left, right) -> !left.contains(null) && right.containsAll(left));
            case "&&" ->
                comparing(scalars, (left, right) -> left.stream().anyMatch(key -> key != null && right.contains(key)));
            default -> {}
        }
    }

    private static void defineText(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "string_to_array" ->
                scalars.each(
                        List.of("text text", "text text text"), "_text", (arguments, environment) -> fields(arguments));
            case "array_to_string" ->
                Stream.of("anyarray text", "anyarray text text")
                        .forEach(parameters -> scalars.with(FunctionTrait.ZONED)
                                .perCall(
                                        parameters + " -> text",
                                        (types, collation) -> (arguments, environment) -> joined(
                                                arguments,
                                                Types.elementOf(types.parameter(0)),
                                                environment.clock().getZone())));
            default -> {}
        }
    }

    /** A function of an array and a test for the elements that are not distinct from its second argument. */
    private interface Search {
        @Nullable
        Object of(List<?> array, Predicate<@Nullable Object> found, @Nullable Object[] arguments);
    }

    private static void searching(ScalarOverloads scalars, String signature, Search search) {
        scalars.perCall(signature, (types, collation) -> (arguments, environment) -> {
            SqlType type = types.parameter(1);
            Object sought = HashKeys.of(arguments[1], type);
            return arguments[0] instanceof List<?> array
                    ? search.of(array, element -> Objects.equals(sought, HashKeys.of(element, type)), arguments)
                    : null;
        });
    }

    private static void comparing(ScalarOverloads scalars, BiPredicate<Set<?>, Set<?>> test) {
        scalars.perCall("anyarray anyarray -> bool", (types, collation) -> {
            Function<List<?>, Set<?>> keys = array -> new HashSet<>(
                    ArrayValues.elements((List<?>) requireNonNull(HashKeys.of(array, types.parameter(0)))));
            return (FunctionImplementation.Binary<List<?>, List<?>>)
                    (left, right) -> test.test(keys.apply(left), keys.apply(right));
        });
    }

    private static @Nullable Object element(@Nullable Object[] arguments) {
        Object level = arguments[0];
        for (int dimension = 1; dimension < arguments.length; dimension++) {
            if (!(level instanceof List<?> list)) {
                return null;
            }
            long index = (Long) arguments[dimension] - lowerBound(list);
            level = index >= 0 && index < list.size() ? list.get((int) index) : null;
        }
        return level instanceof List ? null : level;
    }

    private static List<?> slice(List<?> array, long lower, long upper) {
        int from = (int) Math.max(lower - lowerBound(array), 0);
        int to = (int) Math.min(upper - lowerBound(array) + 1, array.size());
        return from < to ? new ArrayList<>(array.subList(from, to)) : List.of();
    }

    static @Nullable Long upperBound(List<?> array, long dimension) {
        Long length = length(array, dimension);
        return length == null ? null : Long.valueOf(lowerBound(array) + length - 1);
    }

    private static @Nullable Long length(List<?> array, long dimension) {
        List<Integer> lengths = ArrayValues.dimensions(array);
        return dimension >= 1 && dimension <= lengths.size() ? Long.valueOf(lengths.get((int) dimension - 1)) : null;
    }

    private static List<?> append(@Nullable Object[] arguments, EvaluationEnvironment environment) {
        return chain(extensible(arguments[0]), Collections.singletonList(arguments[1]));
    }

    private static List<?> prepend(@Nullable Object[] arguments, EvaluationEnvironment environment) {
        return chain(Collections.singletonList(arguments[0]), extensible(arguments[1]));
    }

    private static List<?> extensible(@Nullable Object array) {
        List<?> elements = array == null ? List.of() : (List<?>) array;
        if (ArrayValues.isNested(elements)) {
            throw SqlState.DATA_EXCEPTION.error("argument must be empty or one-dimensional array");
        }
        return elements;
    }

    /** An array with one dimension less than the other becomes a row of it. */
    private static @Nullable Object concatenate(@Nullable Object[] arguments, EvaluationEnvironment environment) {
        if (!(arguments[0] instanceof List<?> left) || !(arguments[1] instanceof List<?> right)) {
            return arguments[arguments[0] == null ? 1 : 0];
        }
        if (left.isEmpty() || right.isEmpty()) {
            return chain(left, right);
        }
        int deeper = ArrayValues.dimensions(left).size()
                - ArrayValues.dimensions(right).size();
        List<?> all = chain(deeper < 0 ? List.of(left) : left, deeper > 0 ? List.of(right) : right);
        return ArrayValues.isNested(all) ? stack(all) : all;
    }

    private static List<?> chain(List<?> first, List<?> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static List<?> flat(List<?> array) {
        if (ArrayValues.isNested(array)) {
            throw SqlError.unsupported("searching a multidimensional array");
        }
        return array;
    }

    private static List<?> replace(List<?> array, Predicate<@Nullable Object> found, @Nullable Object replacement) {
        return array.stream()
                .map(member -> member instanceof List<?> row
                        ? replace(row, found, replacement)
                        : found.test(member) ? replacement : member)
                .toList();
    }

    private static Stream<Long> positions(List<?> array, Predicate<@Nullable Object> found) {
        return IntStream.range(0, flat(array).size())
                .filter(index -> found.test(array.get(index)))
                .mapToObj(index -> index + lowerBound(array));
    }

    private static @Nullable Long position(
            List<?> array, Predicate<@Nullable Object> found, @Nullable Object[] arguments) {
        if (arguments.length > 2 && arguments[2] == null) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error("initial position must not be null");
        }
        long start = arguments.length > 2 ? (Long) arguments[2] : lowerBound(array);
        return positions(array, found)
                .filter(position -> position >= start)
                .findFirst()
                .orElse(null);
    }

    /** The fields of a text, given its delimiter and perhaps the text that stands for null. */
    static @Nullable List<?> fields(@Nullable Object[] arguments) {
        Object missing = arguments.length > 2 ? arguments[2] : null;
        return arguments[0] instanceof String text
                ? TextOperations.split(text, (String) arguments[1]).stream()
                        .map(field -> field.equals(missing) ? null : field)
                        .toList()
                : null;
    }

    private static @Nullable String joined(@Nullable Object[] arguments, SqlType type, ZoneId zone) {
        if (!(arguments[0] instanceof List<?> array) || !(arguments[1] instanceof String separator)) {
            return null;
        }
        String missing = arguments.length > 2 ? (String) arguments[2] : null;
        return ArrayValues.elements(array).stream()
                .map(element -> element == null ? missing : TextForms.format(element, type, zone))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(separator));
    }

    /** An array grows, with nulls, up to the element that is set. */
    private static List<?> withElement(@Nullable Object[] arguments) {
        if (!(arguments[1] instanceof Long index)) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error("array subscript in assignment must not be null");
        }
        List<@Nullable Object> array = new ArrayList<>(arguments[0] instanceof List<?> old ? old : List.of());
        if (ArrayValues.dimensions(array).size() > 1) {
            throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("wrong number of array subscripts");
        } else if (index < 1 || (array.isEmpty() && index > 1)) {
            throw SqlError.unsupported("an array whose lower bound is not 1");
        } else if (index - array.size() > LONGEST_GAP) {
            throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
                    "an assignment can extend an array by at most " + LONGEST_GAP + " elements");
        }
        array.addAll(Collections.nCopies(Math.max(0, index.intValue() - array.size()), null));
        array.set(index.intValue() - 1, arguments[2]);
        return array;
    }

    private static List<?> trim(List<?> array, Long count) {
        if (count < 0 || count > array.size()) {
            throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
                    "number of elements to trim must be between 0 and " + array.size());
        }
        return array.subList(0, array.size() - count.intValue());
    }
}

package io.intarsia.sql.function.library;

import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions and operators of text, but for those with patterns. */
public final class TextFunctions {
    private static final String OF_ONE = "text -> text";

    /** The text of a row with these fields. No statement can name it. */
    public static final String RECORD = "()";

    private static final Pattern BARE_FIELD = Pattern.compile("[^\"\\\\(),\\s]+");

    private TextFunctions() {}

    static void define(ScalarOverloads scalars) {
        defineMeasures(scalars);
        defineParts(scalars);
        defineChanges(scalars);
        defineJoins(scalars);
    }

    private static void defineMeasures(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "length", "char_length", "character_length" -> {
                scalars.unary("text -> int4", TextOperations::length);
                scalars.unary("bpchar -> int4", (String text) -> TextOperations.length(TextForms.unpadded(text)));
            }
            case "octet_length" -> {
                scalars.unary("text -> int4", TextFunctions::bytes);
                scalars.unary("bpchar -> int4", TextFunctions::bytes);
            }
            case "bit_length" -> scalars.unary("text -> int4", (String text) -> bytes(text) * Byte.SIZE);
            case "position", "strpos" -> scalars.binary("text text -> int4", TextOperations::position);
            case "starts_with", "^@" ->
                scalars.binary("text text -> bool", (String text, String prefix) -> text.startsWith(prefix));
            case "ascii" -> scalars.unary("text -> int4", (String text) -> text.isEmpty() ? 0L : text.codePointAt(0));
            default -> {}
        }
    }

    private static void defineParts(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "substr", "substring" -> {
                scalars.binary(
                        "text int4 -> text",
                        (String text, Long start) -> TextOperations.between(text, start - 1, Long.MAX_VALUE));
                scalars.ternary("text int4 int4 -> text", TextOperations::substring);
            }
            case "left" ->
                scalars.binary(
                        "text int4 -> text",
                        (String text, Long count) -> TextOperations.between(
                                text, 0, count < 0 ? TextOperations.length(text) + count : count));
            case "right" ->
                scalars.binary(
                        "text int4 -> text",
                        (String text, Long count) -> TextOperations.between(
                                text, count < 0 ? -count : TextOperations.length(text) - count, Long.MAX_VALUE));
            case "btrim" -> trimming(scalars, true, true);
            case "ltrim" -> trimming(scalars, true, false);
            case "rtrim" -> trimming(scalars, false, true);
            case "split_part" -> scalars.ternary("text text int4 -> text", TextOperations::field);
            default -> {}
        }
    }

    private static void defineChanges(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "upper" ->
                scalars.perCall(OF_ONE, (types, collation) -> (FunctionImplementation.Unary<String>) collation::upper);
            case "lower" ->
                scalars.perCall(OF_ONE, (types, collation) -> (FunctionImplementation.Unary<String>) collation::lower);
            case "initcap" ->
                scalars.perCall(
                        OF_ONE, (types, collation) -> (FunctionImplementation.Unary<String>) collation::capitalized);
            case "lpad" -> padding(scalars, true);
            case "rpad" -> padding(scalars, false);
            case "replace" ->
                scalars.ternary(
                        "text text text -> text",
                        (String text, String from, String to) -> from.isEmpty() ? text : text.replace(from, to));
            case "translate" -> scalars.ternary("text text text -> text", TextOperations::translate);
            case "overlay" ->
                scalars.each(List.of("text text int4", "text text int4 int4"), "text", (arguments, environment) -> {
                    String replacement = (String) arguments[1];
                    long count = arguments.length > 3 ? (Long) arguments[3] : TextOperations.length(replacement);
                    return TextOperations.overlay((String) arguments[0], replacement, (Long) arguments[2], count);
                });
            case "repeat" -> scalars.binary("text int4 -> text", TextOperations::repeat);
            case "reverse" ->
                scalars.unary(
                        OF_ONE,
                        (String text) -> new StringBuilder(text).reverse().toString());
            case "chr" -> scalars.unary("int4 -> text", TextOperations::character);
            case "to_hex" -> inRadix(scalars, 16);
            case "to_oct" -> inRadix(scalars, 8);
            case "to_bin" -> inRadix(scalars, 2);
            case "quote_ident" -> scalars.unary(OF_ONE, FormatFunction::identifier);
            default -> {}
        }
    }

    private static void defineJoins(ScalarOverloads scalars) {
        ScalarOverloads printing = scalars.with(FunctionTrait.ZONED, FunctionTrait.TAKES_NULLS);
        switch (scalars.name()) {
            case "||" -> {
                scalars.binary("text text -> text", String::concat);
                for (String operands : List.of("anynonarray text", "text anynonarray")) {
                    scalars.with(FunctionTrait.ZONED)
                            .perCall(
                                    operands + " -> text",
                                    (types, collation) ->
                                            (arguments, environment) -> asText(0, arguments, types, environment)
                                                    + asText(1, arguments, types, environment));
                }
            }
            case "concat" -> printing(printing, "any...", texts -> joined("", texts));
            case RECORD -> printing(printing.with(FunctionTrait.DRIVER_ONLY), "any...", TextFunctions::record);
            case "concat_ws" ->
                printing(
                        printing,
                        "text any...",
                        texts -> texts.get(0) == null ? null : joined(texts.get(0), texts.subList(1, texts.size())));
            case "format" ->
                Stream.of("text", "text any...")
                        .forEach(parameters -> printing(
                                printing,
                                parameters,
                                texts -> texts.get(0) == null
                                        ? null
                                        : FormatFunction.format(texts.get(0), texts.subList(1, texts.size()))));
            case "quote_literal" -> quoting(scalars.with(FunctionTrait.ZONED));
            case "quote_nullable" -> quoting(printing);
            default -> {}
        }
    }

    private static long bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    private static void trimming(ScalarOverloads scalars, boolean left, boolean right) {
        scalars.unary(OF_ONE, (String text) -> TextOperations.trim(text, " ", left, right));
        scalars.binary(
                "text text -> text",
                (String text, String characters) -> TextOperations.trim(text, characters, left, right));
    }

    private static void padding(ScalarOverloads scalars, boolean left) {
        scalars.binary("text int4 -> text", (String text, Long width) -> TextOperations.pad(text, width, " ", left));
        scalars.ternary(
                "text int4 text -> text",
                (String text, Long width, String fill) -> TextOperations.pad(text, width, fill, left));
    }

    private static void inRadix(ScalarOverloads scalars, int radix) {
        scalars.unary("int4 -> text", (Long value) -> Integer.toUnsignedString(value.intValue(), radix));
        scalars.unary("int8 -> text", (Long value) -> Long.toUnsignedString(value, radix));
    }

    private static void quoting(ScalarOverloads scalars) {
        for (String parameter : List.of("text", "anyelement")) {
            scalars.perCall(
                    parameter + " -> text",
                    (types, collation) -> (arguments, environment) ->
                            FormatFunction.literal(asText(0, arguments, types, environment)));
        }
    }

    /** An argument cast to text, which differs from its printed form for booleans and padded characters. */
    private static @Nullable String asText(
            int index, @Nullable Object[] arguments, FunctionSignature types, EvaluationEnvironment environment) {
        return (String) Casts.cast(arguments[index], types.parameter(index), SqlType.TEXT, true, environment.clock());
    }

    /** A function of its arguments' printed forms. */
    private static void printing(
            ScalarOverloads scalars, String parameters, FunctionImplementation.Unary<List<String>> function) {
        scalars.perCall(parameters + " -> text", (types, collation) -> (arguments, environment) -> {
            List<String> texts = new ArrayList<>(arguments.length);
            for (int index = 0; index < arguments.length; index++) {
                Object value = arguments[index];
                texts.add(
                        value == null
                                ? null
                                : TextForms.format(
                                        value,
                                        types.parameter(index),
                                        environment.clock().getZone()));
            }
            return function.of(texts);
        });
    }

    private static String joined(String separator, List<String> texts) {
        return texts.stream().filter(Objects::nonNull).collect(Collectors.joining(separator));
    }

    private static String record(List<@Nullable String> fields) {
        return fields.stream()
                .map(field -> field == null
                        ? ""
                        : BARE_FIELD.matcher(field).matches()
                                ? field
                                : '"' + field.replace("\\", "\\\\").replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "(", ")"));
    }
}

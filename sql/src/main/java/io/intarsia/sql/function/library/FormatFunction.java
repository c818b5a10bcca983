package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The function {@code format}, and the quoting that it does. */
final class FormatFunction {
    private static final Pattern SPECIFIER = Pattern.compile(
            "%(?:%|(?:(?<position>[1-9]\\d{0,8})\\$)?(?<left>-*)(?:(?<width>\\d{1,9})|(?<star>\\*)(?:(?<widthAt>[1-9]\\d{0,8})\\$)?)?(?<type>[sIL]))?");
    private final List<String> arguments;
    private int next;

    private FormatFunction(List<String> arguments) {
        this.arguments = arguments;
    }

    static String format(String template, List<String> arguments) {
        FormatFunction formats = new FormatFunction(arguments);
        Matcher specifier = SPECIFIER.matcher(template);
        return specifier.replaceAll(match -> Matcher.quoteReplacement(formats.expand(specifier)));
    }

    private String expand(Matcher specifier) {
        if (specifier.group().equals("%%")) {
            return "%";
        }
        if (specifier.group("type") == null) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "unrecognized format() type specifier; for a single \"%\" use \"%%\"");
        }
        if (specifier.group("widthAt") != null) {
            next = Integer.parseInt(specifier.group("widthAt")) - 1;
        }
        String given = specifier.group("star") != null ? argument() : specifier.group("width");
        long width = given == null ? 0 : (Long) TextForms.parse(given, SqlType.INTEGER, Clock.systemUTC());
        if (specifier.group("position") != null) {
            next = Integer.parseInt(specifier.group("position")) - 1;
        }
        String text = convert(specifier.group("type"), argument());
        return TextOperations.pad(
                text,
                Math.max(Math.abs(width), TextOperations.length(text)),
                " ",
                width > 0 && specifier.group("left").isEmpty());
    }

    private @Nullable String argument() {
        if (next >= arguments.size()) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("too few arguments for format()");
        }
        return arguments.get(next++);
    }

    private static String convert(String type, @Nullable String value) {
        if (!type.equals("I")) {
            return type.equals("L") ? literal(value) : Objects.requireNonNullElse(value, "");
        }
        if (value == null) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error("null values cannot be formatted as an SQL identifier");
        }
        return identifier(value);
    }

    static String literal(@Nullable String text) {
        if (text == null) {
            return "NULL";
        }
        return (text.contains("\\") ? "E'" : "'") + text.replace("'", "''").replace("\\", "\\\\") + "'";
    }

    static String identifier(String name) {
        return Keywords.quoteIfNeeded(name);
    }
}

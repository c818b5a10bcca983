package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text form of arrays. */
final class ArrayText {
    private static final int MOST_DIMENSIONS = 6;
    private static final Pattern BOUNDS_FROM_ONE = Pattern.compile("(?:\\[(?:1:)?\\d++])++=");

    private final String text;
    private final SqlType element;
    private final Clock clock;
    private int position;

    private ArrayText(String text, SqlType element, Clock clock) {
        this.text = text;
        this.element = element;
        this.clock = clock;
    }

    static String format(List<?> array, SqlType element, ZoneId zone) {
        StringJoiner text = new StringJoiner(",", "{", "}");
        for (Object value : array) {
            if (value instanceof List<?> inner) {
                text.add(format(inner, element, zone));
            } else {
                text.add(value == null ? "NULL" : quoted(TextForms.format(value, element, zone)));
            }
        }
        return array instanceof ZeroBasedArray zeroBased ? zeroBased.text(text.toString()) : text.toString();
    }

    private static String quoted(String value) {
        boolean plain = !value.isEmpty()
                && !value.equalsIgnoreCase("null")
                && value.chars()
                        .noneMatch(character -> "{},\"\\".indexOf(character) >= 0 || TextForms.isSpace(character));
        return plain ? value : '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    static List<?> parse(String text, SqlType element, Clock clock) {
        return new ArrayText(text, element, clock).parse();
    }

    private List<?> parse() {
        if (peek() == '[') {
            Matcher bounds = BOUNDS_FROM_ONE.matcher(text).region(position, text.length());
            if (!bounds.lookingAt()) {
                throw SqlError.unsupported("an array whose lower bound is not 1");
            }
            position = bounds.end();
        }
        List<?> array = dimension(1);
        require(TextForms.trim(text.substring(position)).isEmpty() && ArrayValues.isRectangular(array));
        return ArrayValues.elements(array).isEmpty() ? List.of() : array;
    }

    private List<?> dimension(int depth) {
        if (depth > MOST_DIMENSIONS) {
            throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("an array has at most " + MOST_DIMENSIONS + " dimensions");
        }
        require(accept('{'));
        List<@Nullable Object> values = new ArrayList<>();
        if (accept('}')) {
            return values;
        }
        do {
            values.add(peek() == '{' ? dimension(depth + 1) : peek() == '"' ? quotedValue() : bareValue());
        } while (accept(','));
        require(accept('}'));
        return values;
    }

    private Object quotedValue() {
        StringBuilder value = new StringBuilder();
        position++;
        for (char character = next(); character != '"'; character = next()) {
            value.append(character == '\\' ? next() : character);
        }
        return TextForms.parse(value.toString(), element, clock);
    }

    private @Nullable Object bareValue() {
        StringBuilder value = new StringBuilder();
        int significant = 0;
        boolean escaped = false;
        for (char character = next(); character != ',' && character != '}'; character = next()) {
            require(character != '{' && character != '"');
            escaped |= character == '\\';
            value.append(character == '\\' ? next() : character);
            significant = TextForms.isSpace(character) ? significant : value.length();
        }
        position--;
        require(significant > 0);
        String bare = value.substring(0, significant);
        return !escaped && bare.equalsIgnoreCase("null") ? null : TextForms.parse(bare, element, clock);
    }

    private boolean accept(char expected) {
        boolean found = peek() == expected;
        position += found ? 1 : 0;
        return found;
    }

    /** The next character that is no space. */
    private char peek() {
        char character = next();
        while (TextForms.isSpace(character)) {
            character = next();
        }
        position--;
        return character;
    }

    private char next() {
        require(position < text.length());
        return text.charAt(position++);
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw SqlState.INVALID_TEXT_REPRESENTATION.error("malformed array literal: \"" + text + "\"");
        }
    }
}

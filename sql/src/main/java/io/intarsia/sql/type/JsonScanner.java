package io.intarsia.sql.type;

import io.intarsia.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the grammar of JSON text and cuts it into values. */
final class JsonScanner {
    private static final int DEEPEST = 500;
    private static final Pattern SCALAR =
            Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");
    private static final Pattern ESCAPE = Pattern.compile("[\"\\\\/bfnrt]|u\\p{XDigit}{4}");

    private final String text;
    private int position;

    private JsonScanner(String text) {
        this.text = text;
    }

    /** The texts of an array's elements, or of an object's keys and values in turn; none for a scalar. */
    static List<String> parts(String text) {
        JsonScanner scanner = new JsonScanner(text);
        List<String> parts = new ArrayList<>();
        scanner.value(0, parts);
        scanner.skipSpace();
        scanner.require(scanner.position == text.length());
        return parts;
    }

    private void value(int depth, List<String> parts) {
        if (depth > DEEPEST) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error("JSON is nested more than " + DEEPEST + " levels deep");
        }
        if (accept('{')) {
            container('}', depth, parts);
        } else if (accept('[')) {
            container(']', depth, parts);
        } else if (accept('"')) {
            restOfString();
        } else {
            skip(SCALAR);
        }
    }

    private void container(char end, int depth, List<String> parts) {
        if (accept(end)) {
            return;
        }
        do {
            if (end == '}') {
                skipSpace();
                require(text.startsWith("\"", position));
                part(depth, parts);
                require(accept(':'));
            }
            part(depth, parts);
        } while (accept(','));
        require(accept(end));
    }

    private void part(int depth, List<String> parts) {
        skipSpace();
        int start = position;
        value(depth + 1, parts);
        if (depth == 0) {
            parts.add(text.substring(start, position));
        }
    }

    private void restOfString() {
        while (true) {
            require(position < text.length() && text.charAt(position) >= ' ');
            char character = text.charAt(position++);
            if (character == '"') {
                return;
            }
            if (character == '\\') {
                skip(ESCAPE);
            }
        }
    }

    private void skip(Pattern token) {
        Matcher match = token.matcher(text).region(position, text.length());
        require(match.lookingAt());
        position = match.end();
    }

    private boolean accept(char expected) {
        skipSpace();
        boolean found = position < text.length() && text.charAt(position) == expected;
        position += found ? 1 : 0;
        return found;
    }

    private void skipSpace() {
        while (position < text.length() && " \t\r\n".indexOf(text.charAt(position)) >= 0) {
            position++;
        }
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw SqlState.INVALID_TEXT_REPRESENTATION.error(
                    "invalid input syntax for type json, at character " + (position + 1));
        }
    }
}

package io.intarsia.sql.parse;

import io.intarsia.error.SqlState;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resolves the escapes in {@code E'...'} and {@code U&'...'} strings. */
final class StringEscapes {
    /** Escapes that stand for bytes are taken as a run, since together they must spell UTF-8. */
    private static final Pattern BACKSLASHED = Pattern.compile(
            "(?<bytes>(?:\\\\[0-7]{1,3}+|\\\\x\\p{XDigit}{1,2}+)++)|\\\\(?<point>u\\p{XDigit}{4}|U\\p{XDigit}{8})|\\\\(?<other>.)",
            Pattern.DOTALL);

    private StringEscapes() {}

    static String backslashed(String body) {
        Matcher escapes = BACKSLASHED.matcher(body);
        return paired(escapes.replaceAll(found -> Matcher.quoteReplacement(resolve(escapes))));
    }

    static String unicode(String body, char escape) {
        String mark = Pattern.quote(String.valueOf(escape));
        Matcher escapes = Pattern.compile(mark + "(" + mark + "|\\p{XDigit}{4}|\\+\\p{XDigit}{6}|)")
                .matcher(body);
        return paired(escapes.replaceAll(found -> {
            String what = found.group(1);
            if (what.isEmpty()) {
                throw SqlState.SYNTAX_ERROR.error("invalid Unicode escape: write \\XXXX or \\+XXXXXX");
            }
            return Matcher.quoteReplacement(what.length() == 1 ? what : codePoint(what));
        }));
    }

    private static String resolve(Matcher escape) {
        if (escape.group("bytes") != null) {
            return bytes(escape.group("bytes"));
        }
        if (escape.group("point") != null) {
            return codePoint(escape.group("point").substring(1));
        }
        return switch (escape.group("other")) {
            case "b" -> "\b";
            case "f" -> "\f";
            case "n" -> "\n";
            case "r" -> "\r";
            case "t" -> "\t";
            case "v" -> "\013";
            case "u", "U" ->
                throw SqlState.INVALID_ESCAPE_SEQUENCE.error("invalid Unicode escape: write \\uXXXX or \\UXXXXXXXX");
            default -> escape.group("other");
        };
    }

    private static String bytes(String run) {
        String[] escapes = run.substring(1).split("\\\\", -1);
        byte[] bytes = new byte[escapes.length];
        for (int i = 0; i < bytes.length; i++) {
            boolean hexadecimal = escapes[i].charAt(0) == 'x';
            bytes[i] = (byte)
                    (hexadecimal ? Integer.parseInt(escapes[i].substring(1), 16) : Integer.parseInt(escapes[i], 8));
        }
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf('\0') >= 0 || !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
            throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error("invalid byte sequence for encoding \"UTF8\": " + run);
        }
        return text;
    }

    private static String codePoint(String hexadecimal) {
        long value = Long.parseLong(hexadecimal, 16);
        if (value == 0 || value > Character.MAX_CODE_POINT) {
            throw SqlState.SYNTAX_ERROR.error("invalid Unicode escape value " + hexadecimal);
        }
        return Character.toString((int) value);
    }

    private static String paired(String text) {
        if (text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw SqlState.SYNTAX_ERROR.error("invalid Unicode surrogate pair");
        }
        return text;
    }
}

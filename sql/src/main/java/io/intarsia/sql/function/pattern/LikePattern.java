package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** A compiled pattern of LIKE, whose escape character is the backslash. */
public final class LikePattern {
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;
    private static final int LOOSE_ESCAPE = -3;

    private final int[] symbols;

    /** The literal texts between the percent signs, if those are the pattern's only wildcards; otherwise none. */
    private final List<String> pieces;

    public LikePattern(String pattern) {
        IntStream.Builder read = IntStream.builder();
        PrimitiveIterator.OfInt points = pattern.codePoints().iterator();
        while (points.hasNext()) {
            int point = points.nextInt();
            read.add(
                    switch (point) {
                        case '%' -> ANY_TEXT;
                        case '_' -> ANY_CHARACTER;
                        case '\\' -> points.hasNext() ? points.nextInt() : LOOSE_ESCAPE;
                        default -> point;
                    });
        }
        symbols = read.build().toArray();
        pieces = IntStream.of(symbols).anyMatch(symbol -> symbol < ANY_TEXT) ? List.of() : pieces(symbols);
    }

    private static List<String> pieces(int[] symbols) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        for (int index = 0; index <= symbols.length; index++) {
            if (index == symbols.length || symbols[index] == ANY_TEXT) {
                pieces.add(new String(symbols, start, index - start));
                start = index + 1;
            }
        }
        return pieces;
    }

    /** The pattern that says with backslashes what this one says with its own escape character, or with none. */
    public static String withBackslashes(String pattern, String escape) {
        int mark = escapeCharacter(escape);
        StringBuilder result = new StringBuilder();
        boolean escaped = false;
        for (int point : pattern.codePoints().toArray()) {
            boolean escapes = point == mark && !escaped;
            result.append(escapes ? "\\" : point == '\\' && !escaped ? "\\\\" : Character.toString(point));
            escaped = escapes;
        }
        return result.toString();
    }

    /** The character of an ESCAPE clause, or -1 for none. */
    static int escapeCharacter(String escape) {
        if (escape.codePointCount(0, escape.length()) > 1) {
            throw SqlState.INVALID_ESCAPE_SEQUENCE.error("the escape string must be empty or one character");
        }
        return escape.isEmpty() ? -1 : escape.codePointAt(0);
    }

    /** Whether percent signs are the only wildcards, so that it does not matter how characters are counted. */
    public boolean isSimple() {
        return !pieces.isEmpty();
    }

    /** A pattern that asks only for the text that every match starts with. */
    public String prefixPattern() {
        int length =
                (int) IntStream.of(symbols).takeWhile(symbol -> symbol >= 0).count();
        return new String(symbols, 0, length).replaceAll("[%_\\\\]", "\\\\$0") + "%";
    }

    /** The same pattern for {@code java.util.regex}. Each percent sign but the last commits to its first fit. */
    public String toJavaRegex() {
        StringBuilder regex = new StringBuilder("(?s)\\A(?:");
        long remaining =
                IntStream.of(symbols).filter(symbol -> symbol == ANY_TEXT).count();
        for (int symbol : symbols) {
            regex.append(
                    switch (symbol) {
                        case ANY_TEXT -> --remaining > 0 ? ")(?>.*?" : ")(?:.*";
                        case ANY_CHARACTER -> ".";
                        case LOOSE_ESCAPE -> throw looseEscape();
                        default -> "\\x{" + Integer.toHexString(symbol) + "}";
                    });
        }
        return regex.append(")\\z").toString();
    }

    public boolean matches(String text) {
        return isSimple() ? matchesPieces(text) : matchesSymbols(text);
    }

    private boolean matchesPieces(String text) {
        int last = pieces.size() - 1;
        if (last == 0 || !text.startsWith(pieces.get(0))) {
            return text.equals(pieces.get(0));
        }
        int position = pieces.get(0).length();
        for (String piece : pieces.subList(1, last)) {
            position = text.indexOf(piece, position);
            if (position < 0) {
                return false;
            }
            position += piece.length();
        }
        return text.length() - position >= pieces.get(last).length() && text.endsWith(pieces.get(last));
    }

    /** After a mismatch only the latest percent sign needs to take more text. */
    private boolean matchesSymbols(String text) {
        int symbol = 0;
        int position = 0;
        int resumeSymbol = -1;
        int resumePosition = 0;
        while (position < text.length()) {
            int point = text.codePointAt(position);
            int wanted = symbol < symbols.length ? symbols[symbol] : Integer.MAX_VALUE;
            if (wanted == LOOSE_ESCAPE) {
                throw looseEscape();
            } else if (wanted == ANY_TEXT) {
                resumeSymbol = ++symbol;
                resumePosition = position;
            } else if (wanted == point || wanted == ANY_CHARACTER) {
                symbol++;
                position += Character.charCount(point);
            } else if (resumeSymbol >= 0) {
                symbol = resumeSymbol;
                resumePosition = text.offsetByCodePoints(resumePosition, 1);
                position = resumePosition;
            } else {
                return false;
            }
        }
        return Arrays.stream(symbols, symbol, symbols.length).allMatch(rest -> rest == ANY_TEXT);
    }

    private static SqlError looseEscape() {
        return SqlState.INVALID_ESCAPE_SEQUENCE.error("LIKE pattern must not end with escape character");
    }
}

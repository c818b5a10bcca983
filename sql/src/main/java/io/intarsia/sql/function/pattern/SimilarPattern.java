package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlState;
import java.util.List;

/** Translates the patterns of SIMILAR TO into regular expressions. */
public final class SimilarPattern {
    private static final List<String> SEPARATORS = List.of("){1,1}?(", "){1,1}(?:");

    private final StringBuilder regex = new StringBuilder("^(?:");
    private int separators;
    private boolean inBrackets;

    private SimilarPattern() {}

    /** The part between two escaped double quotes becomes the one group that captures. */
    public static String toRegex(String pattern, String escape) {
        int mark = LikePattern.escapeCharacter(escape);
        SimilarPattern translation = new SimilarPattern();
        boolean escaped = false;
        for (int point : pattern.codePoints().toArray()) {
            if (escaped) {
                translation.addEscaped(point);
            } else if (point != mark) {
                translation.add(point);
            }
            escaped = !escaped && point == mark;
        }
        return translation.regex + ")$";
    }

    private void addEscaped(int point) {
        if (point != '"' || inBrackets) {
            regex.append('\\').appendCodePoint(point);
        } else if (separators < SEPARATORS.size()) {
            regex.append(SEPARATORS.get(separators++));
        } else {
            throw SqlState.INVALID_USE_OF_ESCAPE_CHARACTER.error(
                    "SQL regular expression may not contain more than two escape-double-quote separators");
        }
    }

    private void add(int point) {
        String text = Character.toString(point);
        if (inBrackets) {
            regex.append(point == '\\' ? "\\\\" : text);
        } else {
            regex.append(
                    switch (point) {
                        case '%' -> ".*";
                        case '_' -> ".";
                        case '(' -> "(?:";
                        case '\\', '.', '^', '$' -> "\\" + text;
                        default -> text;
                    });
        }
        inBrackets = inBrackets ? point != ']' : point == '[';
    }
}

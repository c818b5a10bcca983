package io.intarsia.cli.print;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Folds long lines at blanks. */
public final class LineWrapping {
    private static final int WIDTH = 80;
    private static final int DEEPEST_INDENT = 40;

    private LineWrapping() {}

    /** The further lines are indented beyond the first. A word or a quoted text is never broken. */
    public static String wrap(String line) {
        int start = line.length() - line.stripLeading().length();
        String indent = " ".repeat(Math.min(start, DEEPEST_INDENT) + 4);
        StringBuilder result = new StringBuilder(" ".repeat(start));
        int column = start;
        boolean first = true;
        for (String word : words(line.strip())) {
            if (!first) {
                boolean fits = column + 1 + word.length() <= WIDTH;
                result.append(fits ? " " : System.lineSeparator() + indent);
                column = fits ? column + 1 : indent.length();
            }
            result.append(word);
            column += word.length();
            first = false;
        }
        return result.toString();
    }

    private static List<String> words(String text) {
        return Pattern.compile("(?:(?<!\\w)'[^']*+'|\\S)++")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}

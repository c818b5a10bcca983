package io.intarsia.sql.parse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Finds semicolons and question marks in SQL text, outside strings, quoted names and comments. */
public final class SqlScript {
    private SqlScript() {}

    /** The statements of a text, without their semicolons and the blanks and comments around them. Empty ones are left out. */
    public static List<String> split(String sql) {
        List<String> statements = new ArrayList<>(1);
        TokenScanner scanner = new TokenScanner(sql);
        int start = -1;
        int end = 0;
        int depth = 0;
        Token.Kind kind;
        do {
            kind = scanner.next();
            if (kind != Token.Kind.END && (depth > 0 || !scanner.isSymbol(';'))) {
                depth += scanner.isSymbol('(') ? 1 : scanner.isSymbol(')') ? -1 : 0;
                start = start < 0 ? scanner.start() : start;
                end = scanner.end();
            } else if (start >= 0) {
                statements.add(sql.substring(start, end));
                start = -1;
            }
        } while (kind != Token.Kind.END);
        return statements;
    }

    /** Whether nothing follows the text's last semicolon but blanks and comments. */
    public static boolean isTerminated(String sql) {
        boolean ended = true;
        for (TokenScanner scanner = new TokenScanner(sql); scanner.next() != Token.Kind.END; ) {
            ended = scanner.isSymbol(';');
        }
        return ended;
    }

    /** A statement's first word in upper case, for messages. */
    public static String verb(String sql) {
        return new TokenCursor(sql).peek().text().toUpperCase(Locale.ROOT);
    }

    /** The number of {@code ?} parameters. {@code ??} stands for a question mark in an operator, and does not count. */
    public static int parameterCount(String sql) {
        return questionMarks(sql).cardinality();
    }

    /** Doubles each question mark that would be a parameter. */
    public static String escapeQuestionMarks(String sql) {
        if (sql.indexOf('?') < 0) {
            return sql;
        }
        BitSet marks = questionMarks(sql);
        StringBuilder escaped = new StringBuilder();
        int copied = 0;
        for (int mark = marks.nextSetBit(0); mark >= 0; mark = marks.nextSetBit(mark + 1)) {
            escaped.append(sql, copied, mark).append('?');
            copied = mark;
        }
        return escaped.append(sql, copied, sql.length()).toString();
    }

    private static BitSet questionMarks(String sql) {
        BitSet marks = new BitSet();
        TokenScanner scanner = new TokenScanner(sql);
        while (scanner.next() != Token.Kind.END) {
            if (scanner.isSymbol('?')) {
                marks.set(scanner.start());
            }
        }
        return marks;
    }
}

package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;

/**
 * Finds where the tokens of a text start and end, by PostgreSQL's rules and without allocating. As in JDBC, {@code ?} is a
 * parameter, and {@code ??} is a question mark in an operator.
 */
class TokenScanner {
    private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`";
    private static final String STANDARD_OPERATOR_CHARACTERS = "+-*/<>=";

    final String sql;

    /** How many characters of the statement precede this text, if it is a string within that. */
    private final int offset;

    private int start;
    private int end;

    /** The last run of signs that was cut from an operator. Each is a token, and to scan the rest for each would be quadratic. */
    private int signsStart;

    private int signsEnd;

    TokenScanner(String sql) {
        this(sql, 0);
    }

    TokenScanner(String sql, int offset) {
        this.sql = sql;
        this.offset = offset;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** Goes back or forth, so that the next token is the first at or after the position. */
    void moveTo(int position) {
        end = position;
    }

    /** Whether the current token is the given lower-case ASCII word, in any letter case. */
    boolean isWord(String word) {
        if (end - start != word.length()) {
            return false;
        }
        for (int i = 0; i < word.length(); i++) {
            char found = sql.charAt(start + i);
            if ((found >= 'A' && found <= 'Z' ? found + ('a' - 'A') : found) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the current token is the given single character. */
    boolean isSymbol(char symbol) {
        return end - start == 1 && sql.charAt(start) == symbol;
    }

    /** Moves to the next token and tells its kind. */
    Token.Kind next() {
        start = afterBlanks(end);
        end = start;
        if (start >= sql.length()) {
            return Token.Kind.END;
        }
        char first = sql.charAt(start);
        if (isNameStart(first)) {
            return wordOrPrefixedString(first);
        }
        if (isDigit(first) || (first == '.' && isDigit(at(start + 1)))) {
            return number();
        }
        return switch (first) {
            case '\'' -> string(start, false, Token.Kind.STRING);
            case '"' -> quotedName(start);
            case '$' -> dollar();
            case '(', ')', '[', ']', ',', ';', '.', '{', '}' -> take(1, Token.Kind.PUNCTUATION);
            case ':' -> take(at(start + 1) == ':' || at(start + 1) == '=' ? 2 : 1, Token.Kind.PUNCTUATION);
            case '?' -> at(start + 1) == '?' ? operator() : take(1, Token.Kind.PARAMETER);
            default -> operator();
        };
    }

    /** Where a string that was closed just before the position goes on after a line break, or -1 if it does not. */
    int continuation(int position) {
        boolean lineBreak = false;
        int i = position;
        while (isBlank(at(i)) || sql.startsWith("--", i)) {
            lineBreak |= at(i) == '\n' || at(i) == '\r';
            i = at(i) == '-' ? endOfLine(i) : i + 1;
        }
        return lineBreak && at(i) == '\'' ? i : -1;
    }

    private Token.Kind take(int length, Token.Kind kind) {
        end = start + length;
        return kind;
    }

    private Token.Kind wordOrPrefixedString(char first) {
        int letter = first | 0x20;
        char second = at(start + 1);
        if (second == '\'' && (letter == 'e' || letter == 'b' || letter == 'x')) {
            return string(start + 1, letter == 'e', letter == 'e' ? Token.Kind.STRING : Token.Kind.BIT_STRING);
        }
        if (second == '&' && letter == 'u' && (at(start + 2) == '\'' || at(start + 2) == '"')) {
            return at(start + 2) == '"' ? quotedName(start + 2) : string(start + 2, false, Token.Kind.STRING);
        }
        int i = start + 1;
        for (char next = second; isNameStart(next) || isDigit(next) || next == '$'; next = at(i)) {
            i++;
        }
        end = i;
        return Token.Kind.WORD;
    }

    private Token.Kind number() {
        int radix = at(start) == '0' ? radixOf(at(start + 1)) : 10;
        if (radix != 10 && afterDigits(start + 2, radix) > start + 2) {
            end = afterDigits(start + 2, radix);
        } else {
            end = afterDigits(start, 10);
            if (at(end) == '.' && at(end + 1) != '.') {
                end = isDigit(at(end + 1)) ? afterDigits(end + 1, 10) : end + 1;
            }
            int exponent = at(end + 1) == '+' || at(end + 1) == '-' ? end + 2 : end + 1;
            if ((at(end) | 0x20) == 'e' && isDigit(at(exponent))) {
                end = afterDigits(exponent, 10);
            }
        }
        if (isNameStart(at(end))) {
            throw error("trailing junk after numeric literal");
        }
        return Token.Kind.NUMBER;
    }

    /** The radix that the letter after a number's leading zero stands for. */
    static int radixOf(char letter) {
        return switch (letter) {
            case 'x', 'X' -> 16;
            case 'o', 'O' -> 8;
            case 'b', 'B' -> 2;
            default -> 10;
        };
    }

    private int afterDigits(int from, int radix) {
        int i = from;
        while (isDigit(at(i), radix) || (at(i) == '_' && isDigit(at(i + 1), radix))) {
            i++;
        }
        return i;
    }

    private Token.Kind string(int quote, boolean backslashes, Token.Kind kind) {
        int i = quote + 1;
        while (i < sql.length()) {
            char next = sql.charAt(i);
            if (next != '\'') {
                i += backslashes && next == '\\' ? 2 : 1;
                continue;
            }
            int goesOn = at(i + 1) == '\'' ? i + 1 : continuation(i + 1);
            if (goesOn < 0) {
                end = i + 1;
                return kind;
            }
            i = goesOn + 1;
        }
        throw error("unterminated quoted string");
    }

    private Token.Kind quotedName(int quote) {
        int close = sql.indexOf('"', quote + 1);
        while (close >= 0 && at(close + 1) == '"') {
            close = sql.indexOf('"', close + 2);
        }
        if (close <= quote + 1) {
            throw error(close < 0 ? "unterminated quoted identifier" : "zero-length delimited identifier");
        }
        end = close + 1;
        return Token.Kind.QUOTED_NAME;
    }

    private Token.Kind dollar() {
        int i = start + 1;
        if (isDigit(at(i))) {
            end = afterDigits(i, 10);
            return Token.Kind.PARAMETER;
        }
        while (isNameStart(at(i)) || isDigit(at(i))) {
            i++;
        }
        if (at(i) != '$') {
            throw error("syntax error");
        }
        String tag = sql.substring(start, i + 1);
        int close = sql.indexOf(tag, i + 1);
        if (close < 0) {
            throw error("unterminated dollar-quoted string");
        }
        end = close + tag.length();
        return Token.Kind.STRING;
    }

    private Token.Kind operator() {
        if (start >= signsStart && start < signsEnd) {
            return take(1, Token.Kind.OPERATOR);
        }
        int i = start;
        boolean standard = true;
        while (!startsComment(i) && (OPERATOR_CHARACTERS.indexOf(at(i)) >= 0 || (at(i) == '?' && at(i + 1) == '?'))) {
            standard &= STANDARD_OPERATOR_CHARACTERS.indexOf(at(i)) >= 0;
            i += at(i) == '?' ? 2 : 1;
        }
        if (i == start) {
            throw error("syntax error");
        }
        signsEnd = i;
        // In a=-1 the sign is a token of its own: only an operator with an unusual character may end in one.
        while (standard && i > start + 1 && (at(i - 1) == '+' || at(i - 1) == '-')) {
            i--;
        }
        signsStart = i;
        end = i;
        return i == start + 2 && sql.startsWith("=>", start) ? Token.Kind.PUNCTUATION : Token.Kind.OPERATOR;
    }

    private int afterBlanks(int from) {
        int i = from;
        while (true) {
            if (isBlank(at(i))) {
                i++;
            } else if (startsComment(i)) {
                i = at(i) == '-' ? endOfLine(i) : afterBlockComment(i);
            } else {
                return i;
            }
        }
    }

    private boolean startsComment(int i) {
        char first = at(i);
        return (first == '-' && at(i + 1) == '-') || (first == '/' && at(i + 1) == '*');
    }

    private int endOfLine(int from) {
        int i = from;
        while (i < sql.length() && at(i) != '\n' && at(i) != '\r') {
            i++;
        }
        return i;
    }

    private int afterBlockComment(int from) {
        int depth = 0;
        int i = from;
        while (i < sql.length()) {
            int change = sql.startsWith("/*", i) ? 1 : sql.startsWith("*/", i) ? -1 : 0;
            depth += change;
            i += change == 0 ? 1 : 2;
            if (depth == 0) {
                return i;
            }
        }
        start = from;
        throw error("unterminated /* comment");
    }

    char at(int i) {
        return i < sql.length() ? sql.charAt(i) : '\0';
    }

    private SqlError error(String problem) {
        return errorAt(start, sql.length(), problem);
    }

    /** A syntax error that quotes the start of the given stretch of text and tells where it stands. */
    SqlError errorAt(int from, int to, String problem) {
        if (from >= sql.length()) {
            return SqlState.SYNTAX_ERROR.error(problem + " at end of input").withPosition(position(from));
        }
        long line = 1
                + sql.chars().limit(from).filter(character -> character == '\n').count();
        int column = from - sql.lastIndexOf('\n', from - 1);
        String near = sql.substring(from, Math.min(to, from + 40));
        return SqlState.SYNTAX_ERROR
                .error(problem + " at or near \"" + near + "\" (line " + line + ", column " + column + ")")
                .withPosition(position(from));
    }

    /** An index into the text as PostgreSQL reports it: in code points from 1. */
    int position(int index) {
        return offset + sql.codePointCount(0, index) + 1;
    }

    private static boolean isBlank(char character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    private static boolean isNameStart(char character) {
        int letter = character | 0x20;
        return (letter >= 'a' && letter <= 'z') || character == '_' || character >= 0x80;
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isDigit(char character, int radix) {
        return radix == 10 ? isDigit(character) : character < 0x80 && Character.digit(character, radix) >= 0;
    }
}

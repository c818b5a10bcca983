package io.intarsia.sql.parse;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Keywords;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Turns SQL text into tokens, giving each the value that PostgreSQL gives it. */
final class Lexer {
    /** The most tokens that a statement may have. */
    static final int MAX_TOKENS = 2_000_000;

    private static final int MAX_NUMBER_LENGTH = 150_000;

    private final String sql;
    private final TokenScanner scanner;
    private int questionMarks;

    private Lexer(TokenScanner scanner) {
        this.sql = scanner.sql;
        this.scanner = scanner;
    }

    /** All tokens of the text; the last is {@link Token.Kind#END}. {@code $1} and the first {@code ?} are both parameter 0. */
    static List<Token> tokens(String sql) {
        return tokens(new TokenScanner(sql));
    }

    static List<Token> tokens(TokenScanner scanner) {
        if (scanner.sql.indexOf('\0') >= 0) {
            throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error("invalid byte sequence for encoding \"UTF8\": 0x00");
        }
        Lexer lexer = new Lexer(scanner);
        List<Token> tokens = new ArrayList<>();
        Token token;
        do {
            if (tokens.size() > MAX_TOKENS) {
                throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("the statement has more than " + MAX_TOKENS
                        + " tokens; split it, or send its values as a batch or an array");
            }
            token = lexer.next();
            tokens.add(token);
        } while (token.kind() != Token.Kind.END);
        return tokens;
    }

    private Token next() {
        Token.Kind kind = scanner.next();
        int start = scanner.start();
        String raw = sql.substring(start, scanner.end());
        String text = switch (kind) {
            case WORD -> Keywords.truncate(fold(raw));
            case QUOTED_NAME ->
                Keywords.truncate(unicode(
                        raw,
                        raw.substring(raw.indexOf('"') + 1, raw.length() - 1).replace("\"\"", "\"")));
            case STRING -> raw.charAt(0) == '$' ? dollarQuoted(raw) : unicode(raw, quoted(start));
            case BIT_STRING -> fold(raw.substring(0, 1)) + quoted(start);
            case NUMBER -> decimal(raw);
            case PARAMETER -> String.valueOf(raw.equals("?") ? questionMarks++ : parameterIndex(raw));
            case OPERATOR -> raw.equals("!=") ? "<>" : raw.replace("??", "?");
            case PUNCTUATION, END -> raw;
        };
        return new Token(kind, text, start, scanner.end());
    }

    private static int parameterIndex(String raw) {
        String digits = decimal(raw.substring(1));
        int number = digits.length() > 9 ? 0 : Integer.parseInt(digits);
        if (number == 0) {
            throw SqlState.UNDEFINED_PARAMETER.error("there is no parameter " + raw);
        }
        return number - 1;
    }

    private static String decimal(String raw) {
        if (raw.length() > MAX_NUMBER_LENGTH) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value overflows numeric format");
        }
        String digits = raw.replace("_", "");
        int radix = digits.length() > 2 ? TokenScanner.radixOf(digits.charAt(1)) : 10;
        return radix == 10 ? digits : new BigInteger(digits.substring(2), radix).toString();
    }

    /** PostgreSQL folds only ASCII letters. */
    private static String fold(String raw) {
        char[] characters = raw.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            if (characters[i] >= 'A' && characters[i] <= 'Z') {
                characters[i] = Character.toLowerCase(characters[i]);
            }
        }
        return new String(characters);
    }

    private static String dollarQuoted(String raw) {
        int tag = raw.indexOf('$', 1) + 1;
        return raw.substring(tag, raw.length() - tag);
    }

    private String quoted(int start) {
        boolean backslashes = sql.charAt(start) == 'e' || sql.charAt(start) == 'E';
        StringBuilder body = new StringBuilder();
        int i = sql.indexOf('\'', start) + 1;
        while (i < scanner.end() - 1) {
            char next = sql.charAt(i);
            if (backslashes && next == '\\') {
                body.append(sql, i, i + 2);
                i += 2;
            } else if (next == '\'' && sql.charAt(i + 1) != '\'') {
                i = scanner.continuation(i + 1) + 1;
            } else {
                body.append(next);
                i += next == '\'' ? 2 : 1;
            }
        }
        return backslashes ? StringEscapes.backslashed(body.toString()) : body.toString();
    }

    /** Resolves the escapes of a {@code U&} string or name, taking in a UESCAPE clause after it. */
    private String unicode(String raw, String body) {
        if (raw.charAt(1) != '&' || Character.toLowerCase(raw.charAt(0)) != 'u') {
            return body;
        }
        int end = scanner.end();
        if (scanner.next() != Token.Kind.WORD || !scanner.isWord("uescape")) {
            scanner.moveTo(end);
            return StringEscapes.unicode(body, '\\');
        }
        if (scanner.next() != Token.Kind.STRING
                || scanner.end() - scanner.start() != 3
                || "0123456789abcdefABCDEF+'\" \t\r\n\f".indexOf(sql.charAt(scanner.start() + 1)) >= 0) {
            throw scanner.errorAt(scanner.start(), scanner.end(), "invalid Unicode escape character");
        }
        return StringEscapes.unicode(body, sql.charAt(scanner.start() + 1));
    }
}

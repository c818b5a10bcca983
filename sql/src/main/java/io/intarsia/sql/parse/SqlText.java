package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes names and strings as SQL, and answers the questions about SQL text that need no syntax tree. */
public final class SqlText {
    private SqlText() {}

    public static String quote(String name) {
        return Keywords.quote(name);
    }

    /** The name as PostgreSQL shows it. */
    public static String quoteIfNeeded(String name) {
        return Keywords.quoteIfNeeded(name);
    }

    public static String quoteAll(Collection<String> names) {
        return names.stream().map(SqlText::quote).collect(Collectors.joining(", "));
    }

    /** A string constant in the standard's form, in which a backslash is an ordinary character. */
    public static String literal(String value) {
        return "'" + value.replace("'", "''") + "'";
    }

    /** The default that draws from a sequence. */
    public static String nextValue(SchemaTableName sequence) {
        return "nextval(" + literal(quoteIfNeeded(sequence.name())) + "::regclass)";
    }

    /** The parts of a dotted name, folded and unquoted. Text that is no such name is one part. */
    public static List<String> nameParts(String written) {
        List<String> parts = new ArrayList<>();
        try {
            TokenCursor tokens = new TokenCursor(written);
            do {
                parts.add(tokens.label());
            } while (tokens.accept("."));
            tokens.expectEnd();
            return parts;
        } catch (SqlError notAName) {
            return List.of(written);
        }
    }

    /** The names and keywords of a text, from left to right and in whatever role. */
    public static List<String> words(String text) {
        return Lexer.tokens(text).stream()
                .filter(Token::isLabel)
                .map(Token::text)
                .toList();
    }

    /** The name or keyword with which the text starts. */
    public static Optional<String> firstWord(String text) {
        return Optional.of(new TokenCursor(text).peek()).filter(Token::isLabel).map(Token::text);
    }

    public static boolean isStringConstant(String text) {
        TokenCursor tokens = new TokenCursor(text);
        return tokens.next().kind() == Token.Kind.STRING && tokens.atEnd();
    }

    /** The expression in parentheses, which are added unless it has them. */
    public static String enclosed(String expression) {
        TokenCursor tokens = new TokenCursor(expression);
        if (tokens.accept("(")) {
            tokens.commaSeparated(tokens::textUntil);
            if (tokens.accept(")") && tokens.atEnd()) {
                return expression;
            }
        }
        return "(" + expression + ")";
    }

    /** An expression without its parentheses and casts, which engines print differently. */
    public static List<String> outline(String expression) {
        List<String> words = new ArrayList<>();
        for (TokenCursor tokens = new TokenCursor(expression); !tokens.atEnd(); ) {
            Token token = tokens.next();
            if (token.is("::") || token.is("as")) {
                tokens.typeName();
            } else if (Stream.of("(", ")", "cast").noneMatch(token::is)) {
                words.add(token.text());
            }
        }
        return words;
    }

    /** Reads any number of tuples such as {@code word ('a', NULL)}. */
    public static <T> List<T> tuples(String text, BiFunction<String, List<Optional<String>>, T> tuple) {
        List<T> tuples = new ArrayList<>();
        for (TokenCursor tokens = new TokenCursor(text); !tokens.atEnd(); tokens.expect(")")) {
            String word = tokens.label();
            tokens.expect("(");
            tuples.add(tuple.apply(
                    word,
                    tokens.at(")")
                            ? List.of()
                            : tokens.commaSeparated(
                                    () -> tokens.accept("null") ? Optional.empty() : Optional.of(tokens.string()))));
        }
        return tuples;
    }

    /** Spells each quoted name of a text anew, whatever its role, as when an engine's names are folded. */
    public static String respellQuoted(String text, UnaryOperator<String> spelling) {
        return replaceQuoted(
                text,
                name -> Optional.of(spelling.apply(name))
                        .filter(spelled -> !spelled.equals(name))
                        .map(SqlText::quoteIfNeeded));
    }

    /** Puts SQL in the place of those quoted names for which the function gives some. */
    public static String replaceQuoted(String text, Function<String, Optional<String>> replacement) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Token token : Lexer.tokens(text)) {
            Optional<String> sql =
                    token.kind() == Token.Kind.QUOTED_NAME ? replacement.apply(token.text()) : Optional.empty();
            if (sql.isPresent()) {
                result.append(text, copied, token.start()).append(sql.get());
                copied = token.end();
            }
        }
        return result.append(text, copied, text.length()).toString();
    }
}

package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.syntax.Keywords;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes names and strings as SQL, and finds and replaces names in the text of expressions. */
public final class SqlText {
    private static final Pattern PLAIN_NAME = Pattern.compile("[a-z_][a-z0-9_]*");

    private SqlText() {}

    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The name as PostgreSQL shows it. */
    public static String quoteIfNeeded(String name) {
        return PLAIN_NAME.matcher(name).matches() && !Keywords.isReserved(name) ? name : quote(name);
    }

    public static String quoteAll(Collection<String> names) {
        return names.stream().map(SqlText::quote).collect(Collectors.joining(", "));
    }

    /** A string constant in the standard's form, in which a backslash is an ordinary character. */
    public static String literal(String value) {
        return "'" + value.replace("'", "''") + "'";
    }

    /** The default that draws from a sequence. */
    public static String nextValue(String sequence) {
        return "nextval(" + literal(quoteIfNeeded(sequence)) + "::regclass)";
    }

    /** The first sequence from which an expression draws. */
    public static Optional<String> sequenceIn(String expression) {
        for (Tokens tokens = new Tokens(expression); !tokens.atEnd(); tokens.next()) {
            if (tokens.at("nextval", "(") && tokens.peek(2).kind() == Token.Kind.STRING) {
                List<String> parts = nameParts(tokens.peek(2).text());
                return Optional.of(parts.get(parts.size() - 1));
            }
        }
        return Optional.empty();
    }

    /** The parts of a dotted name, folded and unquoted. Text that is no such name is one part. */
    public static List<String> nameParts(String written) {
        List<String> parts = new ArrayList<>();
        try {
            Tokens tokens = new Tokens(written);
            do {
                parts.add(tokens.label());
            } while (tokens.accept("."));
            tokens.expectEnd();
            return parts;
        } catch (SqlError notAName) {
            return List.of(written);
        }
    }

    /** Whether a name appears anywhere in a query, in whatever role. */
    public static boolean names(String query, String name) {
        Tokens tokens = new Tokens(query);
        return Stream.generate(tokens::next)
                .takeWhile(token -> token.kind() != Token.Kind.END)
                .anyMatch(token -> token.isLabel() && token.text().equals(name));
    }

    public static boolean mentions(String expression, String column) {
        return columnTokens(expression).stream().anyMatch(token -> token.text().equals(column));
    }

    public static String rename(String expression, String column, String newName) {
        return replaceColumns(
                expression, name -> name.equals(column) ? Optional.of(quoteIfNeeded(newName)) : Optional.empty());
    }

    /** Replaces each name that may be a column by the SQL given for it, if any. */
    public static String replaceColumns(String expression, Function<String, Optional<String>> replacement) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Token token : columnTokens(expression)) {
            Optional<String> text = replacement.apply(token.text());
            if (text.isPresent()) {
                result.append(expression, copied, token.start()).append(text.get());
                copied = token.end();
            }
        }
        return result.append(expression, copied, expression.length()).toString();
    }

    /** Leaves the table's name out before its columns, so that the expression suits a table of any name. */
    public static String unqualified(String expression, String table) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Tokens tokens = new Tokens(expression); !tokens.atEnd(); ) {
            Token token = tokens.next();
            if (token.isLabel() && tokens.at(".") && (token.text().equals(table) || token.is("public"))) {
                result.append(expression, copied, token.start());
                copied = tokens.next().end();
            }
        }
        return result.append(expression, copied, expression.length()).toString();
    }

    /** The names that are not those of a function, a type or a field of EXTRACT. */
    private static List<Token> columnTokens(String expression) {
        List<Token> found = new ArrayList<>();
        Tokens tokens = new Tokens(expression);
        while (!tokens.atEnd()) {
            if (tokens.accept("::") || tokens.accept("as")) {
                tokens.typeName();
            } else if (tokens.accept("extract", "(") || tokens.accept("at", "time")) {
                tokens.next();
            } else {
                Token token = tokens.next();
                if (token.isIdentifier()
                        && !tokens.at("(")
                        && !tokens.at(".")
                        && tokens.peek().kind() != Token.Kind.STRING) {
                    found.add(token);
                }
            }
        }
        return found;
    }
}

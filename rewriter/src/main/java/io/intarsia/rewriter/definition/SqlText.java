package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.syntax.Keywords;
import io.intarsia.rewriter.syntax.Lexer;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes names and strings as SQL, and reads names. */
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
    public static String nextValue(String sequence) {
        return "nextval(" + literal(quoteIfNeeded(sequence)) + "::regclass)";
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

    /** Spells each quoted name of a text anew, whatever its role, as when an engine's names are folded. */
    public static String respellQuoted(String text, UnaryOperator<String> spelling) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Token token : Lexer.tokens(text)) {
            if (token.kind() == Token.Kind.QUOTED_NAME
                    && !spelling.apply(token.text()).equals(token.text())) {
                result.append(text, copied, token.start()).append(quoteIfNeeded(spelling.apply(token.text())));
                copied = token.end();
            }
        }
        return result.append(text, copied, text.length()).toString();
    }
}

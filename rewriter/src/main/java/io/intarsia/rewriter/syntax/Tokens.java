package io.intarsia.rewriter.syntax;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A cursor over the tokens of a statement. Keywords are given in lower case, and several arguments are a sequence:
 * {@code accept("if", "not", "exists")}. Whatever is expected and missing raises 42601.
 */
public class Tokens {
    private final String sql;
    private final List<Token> tokens;
    private int position;

    public Tokens(String sql) {
        this.sql = sql;
        this.tokens = Lexer.tokens(sql);
    }

    public Token peek() {
        return peek(0);
    }

    /** The token so many places after the next, or the end. */
    public Token peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    public Token next() {
        Token token = peek();
        position = Math.min(position + 1, tokens.size() - 1);
        return token;
    }

    /** The number of tokens taken so far. */
    public int position() {
        return position;
    }

    /** Goes to a {@link #position()}. */
    public void moveTo(int target) {
        position = target;
    }

    /** Whether these keywords or symbols come next. */
    public boolean at(String... sequence) {
        for (int i = 0; i < sequence.length; i++) {
            if (!peek(i).is(sequence[i])) {
                return false;
            }
        }
        return true;
    }

    /** Takes these keywords or symbols if they all come next. */
    public boolean accept(String... sequence) {
        boolean found = at(sequence);
        if (found) {
            position += sequence.length;
        }
        return found;
    }

    public void expect(String... sequence) {
        for (String expected : sequence) {
            if (!accept(expected)) {
                throw unexpected();
            }
        }
    }

    /** Whether nothing but semicolons is left. */
    public boolean atEnd() {
        int ahead = 0;
        while (peek(ahead).is(";")) {
            ahead++;
        }
        return peek(ahead).kind() == Token.Kind.END;
    }

    public void expectEnd() {
        if (!atEnd()) {
            throw unexpected();
        }
    }

    /** A name that is quoted or not reserved. */
    public String identifier() {
        return take(peek().isIdentifier());
    }

    /** A name, even a reserved one, as is allowed after a dot or after AS. */
    public String label() {
        return take(peek().isLabel());
    }

    public QualifiedName qualifiedName() {
        List<String> parts = new ArrayList<>(List.of(identifier()));
        while (accept(".")) {
            parts.add(label());
        }
        return new QualifiedName(parts);
    }

    /** {@code (a, b)}. */
    public List<String> identifierList() {
        expect("(");
        List<String> names = commaSeparated(this::identifier);
        expect(")");
        return names;
    }

    /** One or more items with commas between them. */
    public <T> List<T> commaSeparated(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return List.copyOf(items);
    }

    /** The value of a string literal. */
    public String string() {
        return take(peek().kind() == Token.Kind.STRING);
    }

    /** A whole number, which may have a sign. */
    public long integer() {
        boolean negative = !accept("+") && accept("-");
        boolean whole =
                peek().kind() == Token.Kind.NUMBER && peek().text().chars().allMatch(Character::isDigit);
        String text = (negative ? "-" : "") + take(whole);
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException tooLarge) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
                    "value \"" + text + "\" is out of range for type bigint", tooLarge);
        }
    }

    public TypeName typeName() {
        return new TypeNames(this).read();
    }

    /**
     * Takes at least one token, and then all up to the next comma, closing bracket, semicolon or one of the given keywords
     * that is outside brackets and CASE, and gives them as they were written.
     */
    public String textUntil(String... keywords) {
        int from = position;
        int depth = 0;
        while (peek().kind() != Token.Kind.END) {
            Token token = peek();
            boolean closes = token.is(")") || token.is("]") || token.is("end");
            boolean keyword = position > from && Arrays.stream(keywords).anyMatch(token::is);
            if (depth == 0 && (closes || keyword || token.is(",") || token.is(";"))) {
                break;
            }
            depth += token.is("(") || token.is("[") || token.is("case") ? 1 : closes ? -1 : 0;
            position += token.is(".") && peek(1).isLabel() ? 2 : 1;
        }
        if (position == from || depth > 0) {
            throw unexpected();
        }
        return textFrom(from);
    }

    /** The text, as it was written, of the tokens taken since a {@link #position()}. */
    public String textFrom(int from) {
        return from == position
                ? ""
                : sql.substring(
                        tokens.get(from).start(), tokens.get(position - 1).end());
    }

    /** Takes all that is left, and gives it as it was written. */
    public String rest() {
        int from = position;
        position = tokens.size() - 1;
        return textFrom(from);
    }

    /** The syntax error for the next token. */
    public SqlError unexpected() {
        return Scanner.errorAt(sql, peek().start(), peek().end(), "syntax error");
    }

    private String take(boolean fits) {
        if (!fits) {
            throw unexpected();
        }
        return next().text();
    }
}

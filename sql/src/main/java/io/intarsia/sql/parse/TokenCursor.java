package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.TypeName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A cursor over the tokens of a statement. Keywords are given in lower case, and several arguments are a sequence:
 * {@code accept("if", "not", "exists")}. Whatever is expected and missing raises 42601.
 */
class TokenCursor {
    final TokenScanner scanner;
    private final List<Token> tokens;

    /** The position from which only semicolons are left. */
    private final int end;

    private int position;

    TokenCursor(String sql) {
        this(new TokenScanner(sql));
    }

    TokenCursor(TokenScanner scanner) {
        this.scanner = scanner;
        this.tokens = Lexer.tokens(scanner);
        int last = tokens.size() - 1;
        while (last > 0 && tokens.get(last - 1).is(";")) {
            last--;
        }
        this.end = last;
    }

    Token peek() {
        return peek(0);
    }

    /** The token so many places after the next, or the end. */
    Token peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    Token next() {
        Token token = peek();
        position = Math.min(position + 1, tokens.size() - 1);
        return token;
    }

    /** The number of tokens taken so far. */
    int position() {
        return position;
    }

    /** Goes to a {@link #position()}. */
    void moveTo(int target) {
        position = target;
    }

    /** Whether these keywords or symbols come next. */
    boolean at(String... sequence) {
        for (int i = 0; i < sequence.length; i++) {
            if (!peek(i).is(sequence[i])) {
                return false;
            }
        }
        return true;
    }

    /** Takes these keywords or symbols if they all come next. */
    boolean accept(String... sequence) {
        boolean found = at(sequence);
        if (found) {
            position += sequence.length;
        }
        return found;
    }

    void expect(String... sequence) {
        for (String expected : sequence) {
            if (!accept(expected)) {
                throw unexpected();
            }
        }
    }

    /** Whether nothing but semicolons is left. */
    boolean atEnd() {
        return position >= end;
    }

    void expectEnd() {
        if (!atEnd()) {
            throw unexpected();
        }
    }

    /** A name that is quoted or not reserved. */
    String identifier() {
        return take(peek().isIdentifier());
    }

    /** A name, even a reserved one, as is allowed after a dot or after AS. */
    String label() {
        return take(peek().isLabel());
    }

    QualifiedName qualifiedName() {
        List<String> parts = new ArrayList<>(List.of(identifier()));
        while (accept(".")) {
            parts.add(label());
        }
        return new QualifiedName(parts);
    }

    /** {@code (a, b)}. */
    List<String> identifierList() {
        expect("(");
        List<String> names = commaSeparated(this::identifier);
        expect(")");
        return names;
    }

    /** One or more items with commas between them. */
    <T> List<T> commaSeparated(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return List.copyOf(items);
    }

    /** The value of a string literal. */
    String string() {
        return take(peek().kind() == Token.Kind.STRING);
    }

    /** A whole number, which may have a sign. */
    long integer() {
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

    TypeName typeName() {
        return new DataTypeParser(this).read();
    }

    /**
     * Takes at least one token, and then all up to the next comma, closing bracket, semicolon or one of the given keywords
     * that is outside brackets and CASE, and gives them as they were written.
     */
    String textUntil(String... keywords) {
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
    String textFrom(int from) {
        return from == position
                ? ""
                : scanner.sql.substring(
                        tokens.get(from).start(), tokens.get(position - 1).end());
    }

    /** The syntax error for the next token. */
    SqlError unexpected() {
        return scanner.errorAt(peek().start(), peek().end(), "syntax error");
    }

    /** A syntax error in what was just taken, where the fault is not one token's. */
    SqlError malformed(String message) {
        return SqlState.SYNTAX_ERROR
                .error(message)
                .withPosition(scanner.position(peek(position > 0 ? -1 : 0).start()));
    }

    private String take(boolean fits) {
        if (!fits) {
            throw unexpected();
        }
        return next().text();
    }
}

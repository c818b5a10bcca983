package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tokens of a statement, with a view past brackets and a watch on depth. */
class ParserInput extends TokenCursor {
    private static final List<String> AFTER_QUERY =
            List.of(")", "union", "intersect", "except", "order", "limit", "offset", "fetch", "for");

    /** For each opening parenthesis, how many tokens later it closes. */
    private final IdentityHashMap<Token, Integer> spans = new IdentityHashMap<>();

    /** Where the nodes stand, if anyone has asked for that. */
    private @Nullable IdentityHashMap<Object, ParsedText.Span> located;

    private final Set<String> unreadNames = new HashSet<>();
    private boolean lenient;
    private int nesting;
    private int height;

    ParserInput(TokenScanner scanner) {
        super(scanner);
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; peek(i).kind() != Token.Kind.END; i++) {
            if (peek(i).is("(")) {
                open.push(i);
                requireAtMost(Parser.MAX_NESTING, open.size());
            } else if (peek(i).is(")") && !open.isEmpty()) {
                int opening = open.pop();
                spans.put(peek(opening), i - opening);
            }
        }
    }

    /** Takes a string that holds code, and gives the tokens of that code. */
    ParserInput code() {
        Token literal = peek();
        String code = string();
        int start = scanner.sql.charAt(literal.start()) == '$'
                ? (literal.start() + literal.end() - code.length()) / 2
                : literal.start() + 1;
        return over(new TokenScanner(code, scanner.position(start) - 1));
    }

    /** Tests override this, to count the steps within a string too. */
    ParserInput over(TokenScanner code) {
        return new ParserInput(code);
    }

    /** Reads with a note of where each node stands. A lenient reading passes over what the tree has no place for. */
    <T> ParsedText<T> locating(boolean leniently, Function<ParserInput, T> reader) {
        IdentityHashMap<Object, ParsedText.Span> found = new IdentityHashMap<>();
        located = found;
        lenient = leniently;
        return new ParsedText<>(scanner.sql, reader.apply(this), found, unreadNames);
    }

    /** Notes that a node was read from a {@link #position()} up to here. Parentheses around it do not widen it. */
    <T> T located(int from, T node) {
        if (located != null) {
            located.putIfAbsent(
                    node, new ParsedText.Span(peek(from - position()).start(), peek(-1).end()));
        }
        return node;
    }

    /** Refuses a construct, unless the reading is lenient. */
    void tolerate(String construct) {
        if (!lenient) {
            throw SqlError.unsupported(construct);
        }
    }

    /** Passes over so many tokens, and keeps the names among them. */
    void skipUnread(int count) {
        for (int skipped = 0; skipped < count; skipped++) {
            Token token = next();
            if (token.isLabel()) {
                unreadNames.add(token.text());
            }
        }
    }

    /** How far ahead the token lies that follows the parentheses which open so far ahead. */
    int afterParentheses(int ahead) {
        return ahead + spans.getOrDefault(peek(ahead), 0) + 1;
    }

    /** Whether a query in parentheses comes next, and not an expression or a join that merely starts with one. */
    boolean atSubquery() {
        if (!at("(")) {
            return false;
        }
        int ahead = 1;
        for (; peek(ahead).is("("); ahead++) {
            if (AFTER_QUERY.stream().noneMatch(peek(afterParentheses(ahead))::is)) {
                return false;
            }
        }
        Token first = peek(ahead);
        return first.is("select")
                || first.is("with")
                || first.is("table")
                || (first.is("values") && peek(ahead + 1).is("("));
    }

    /** How many tokens the dotted name has that comes next. */
    int nameLength() {
        int length = 1;
        while (peek(length).is(".") && peek(length + 1).isLabel()) {
            length += 2;
        }
        return length;
    }

    /** Takes the next token if it is one of these keywords. */
    boolean acceptAny(String... keywords) {
        return Arrays.stream(keywords).anyMatch(this::accept);
    }

    /** The constant whose name, with spaces for underscores, comes next. */
    <E extends Enum<E>> E phrase(Class<E> choices) {
        for (E choice : choices.getEnumConstants()) {
            if (accept(choice.name().toLowerCase(Locale.ROOT).split("_", -1))) {
                return choice;
            }
        }
        throw unexpected();
    }

    /** Refuses a construct, by its name, if these keywords come next. */
    void refuse(String construct, String... sequence) {
        if (at(sequence)) {
            throw SqlError.unsupported(construct);
        }
    }

    <T> T parenthesized(Function<ParserInput, T> reader) {
        expect("(");
        T result = reader.apply(this);
        expect(")");
        return result;
    }

    <T> List<T> list(Function<ParserInput, T> reader) {
        return commaSeparated(() -> reader.apply(this));
    }

    /** Reads something one level further down the tree. */
    <T> T nested(Supplier<T> reader) {
        int siblings = height;
        height = 0;
        requireAtMost(Parser.MAX_NESTING, ++nesting);
        T result = reader.get();
        nesting--;
        grow();
        height = Math.max(height, siblings);
        return result;
    }

    /** Notes that a node now stands above all that has been read at this level. */
    void grow() {
        requireAtMost(Parser.MAX_HEIGHT, ++height);
    }

    private static void requireAtMost(int limit, int depth) {
        if (depth > limit) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error(
                    "the statement is more than " + limit + " levels deep; split it into simpler ones");
        }
    }
}

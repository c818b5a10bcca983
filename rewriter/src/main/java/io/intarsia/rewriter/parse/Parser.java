package io.intarsia.rewriter.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.Term;
import java.util.function.Function;

/**
 * Reads queries, writes and lone expressions. What PostgreSQL's grammar rejects raises 42601, and what the syntax tree has no
 * place for raises 0A000.
 *
 * <p>No token is read twice, and JSqlParser never sees anything nested, so time grows with length alone, which
 * {@code Lexer.MAX_TOKENS} limits (54000). Depth is limited too (54001), so that later steps can recurse over the tree.
 */
public final class Parser {
    /** How deep brackets, CASE, prefix operators and subqueries may lie within each other. */
    public static final int MAX_NESTING = 200;

    /** How high the tree may be, where each link in a chain of operators other than AND and OR, of joins or of UNIONs counts. */
    public static final int MAX_HEIGHT = 1000;

    private Parser() {}

    /** One query, INSERT, UPDATE, DELETE or MERGE, which may end in a semicolon. */
    public static Command command(String sql) {
        return whole(sql, Commands::command);
    }

    /** One expression, such as a fragment's predicate, a default or a CHECK. */
    public static Term term(String sql) {
        return whole(sql, Terms::term);
    }

    /** A view's query, with the places of its nodes. */
    public static ParsedText<Command> storedQuery(String sql) {
        return whole(sql, input -> input.locating(sql, false, Commands::command));
    }

    /**
     * A stored expression or item of an index, with the places of its nodes. A site may hold one that the driver cannot
     * compute, so the tree serves to find what the text refers to, and not to bind it.
     */
    public static ParsedText<Term> storedTerm(String sql) {
        try {
            return whole(sql, input -> input.locating(sql, true, Parser::withOperatorClass));
        } catch (SqlError unreadable) {
            return whole(sql, input -> input.locating(sql, true, Parser::unread));
        }
    }

    private static Term withOperatorClass(Input input) {
        Term term = Terms.term(input);
        if (input.peek().isIdentifier()) {
            input.qualifiedName();
            input.moveTo(input.position() + (input.at("(") ? input.afterParentheses(0) : 0));
        }
        return term;
    }

    private static Term unread(Input input) {
        while (!input.atEnd()) {
            input.skipUnread(1);
        }
        return new Term.NullConstant();
    }

    private static <T> T whole(String sql, Function<Input, T> reader) {
        Input input = new Input(sql);
        try {
            T result = reader.apply(input);
            input.expectEnd();
            return result;
        } catch (StackOverflowError smallStack) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error(
                    "the statement is nested too deeply for this thread's stack", smallStack);
        }
    }
}

package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Statement;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.TypeName;
import java.util.Locale;
import java.util.function.Function;

/**
 * Reads SQL text into the syntax tree. What PostgreSQL's grammar rejects raises 42601, and what the tree has no place for
 * raises 0A000.
 *
 * <p>It descends recursively and never backtracks, so time grows with length alone, which
 * {@code Lexer.MAX_TOKENS} limits (54000). Depth is limited too (54001), so that later steps can recurse over the tree.
 */
public final class Parser {
    /** How deep brackets, CASE, prefix operators and subqueries may lie within each other. */
    public static final int MAX_NESTING = 200;

    /** How high the tree may be, where each link in a chain of operators other than AND and OR, of joins or of UNIONs counts. */
    public static final int MAX_HEIGHT = 1000;

    private Parser() {}

    /**
     * One statement of any kind, which may end in a semicolon.
     *
     * @param database the name by which DDL may qualify its objects
     */
    public static Statement statement(String sql, String database) {
        return whole(sql, input -> statement(input, database));
    }

    static Statement statement(ParserInput input, String database) {
        while (input.at(";")) {
            input.next();
        }
        return switch (StatementKind.of(input.peek())) {
            case QUERY, WRITE, INVALID -> CommandParser.command(input);
            case DEFINITION, ANALYZE -> new DdlParser(input, database).statement();
            case TRANSACTION -> TransactionStatementParser.read(input);
            case SETTING -> SettingParser.read(input);
            case EXPLAIN -> ExplainParser.read(input);
            case BLOCK -> DoBlockParser.read(input);
            case OTHER ->
                throw SqlError.unsupported("the " + input.peek().text().toUpperCase(Locale.ROOT) + " statement");
            case EMPTY -> new Statement.Empty();
        };
    }

    /** One query, INSERT, UPDATE, DELETE or MERGE, which may end in a semicolon. */
    public static Command command(String sql) {
        return whole(sql, CommandParser::command);
    }

    /** One expression, such as a fragment's predicate, a default or a CHECK. */
    public static Term term(String sql) {
        return whole(sql, ExpressionParser::term);
    }

    /** The type with which the text starts. */
    public static TypeName typeName(String sql) {
        return new TokenCursor(sql).typeName();
    }

    /** A view's query, with the places of its nodes. */
    public static ParsedText<Command> storedQuery(String sql) {
        return whole(sql, input -> input.locating(false, CommandParser::command));
    }

    /**
     * A stored expression or item of an index, with the places of its nodes. A site may hold one that the driver cannot
     * compute, so the tree serves to find what the text refers to, and not to bind it.
     */
    public static ParsedText<Term> storedTerm(String sql) {
        try {
            return whole(sql, input -> input.locating(true, Parser::withOperatorClass));
        } catch (SqlError unreadable) {
            return whole(sql, input -> input.locating(true, Parser::unread));
        }
    }

    private static Term withOperatorClass(ParserInput input) {
        Term term = ExpressionParser.term(input);
        if (input.peek().isIdentifier()) {
            input.qualifiedName();
            input.moveTo(input.position() + (input.at("(") ? input.afterParentheses(0) : 0));
        }
        return term;
    }

    private static Term unread(ParserInput input) {
        while (!input.atEnd()) {
            input.skipUnread(1);
        }
        return new Term.NullConstant();
    }

    private static <T> T whole(String sql, Function<ParserInput, T> reader) {
        ParserInput input = new ParserInput(new TokenScanner(sql));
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

package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import java.util.List;

/** Reads the lists of expressions that clauses are made of. */
final class ClauseListParser {
    private static final List<String> AFTER_TARGET = List.of(
            ",",
            ")",
            ";",
            "from",
            "into",
            "where",
            "group",
            "having",
            "window",
            "union",
            "intersect",
            "except",
            "order",
            "limit",
            "offset",
            "fetch",
            "for",
            "on",
            "returning");

    private ClauseListParser() {}

    static List<SelectItem> targets(ParserInput input) {
        return input.list(ClauseListParser::target);
    }

    /** Whether the next token could label an item of a select list without AS. */
    static boolean atLabel(ParserInput input) {
        Token next = input.peek();
        return next.kind() == Token.Kind.QUOTED_NAME
                || (next.kind() == Token.Kind.WORD && Keywords.isBareLabel(next.text()));
    }

    static boolean endsTarget(Token token) {
        return token.kind() == Token.Kind.END || AFTER_TARGET.stream().anyMatch(token::is);
    }

    /** ORDER BY with its items, if it comes next. */
    static List<SortBy> orderBy(ParserInput input) {
        return input.accept("order", "by") ? input.list(ClauseListParser::sortBy) : List.of();
    }

    static SortBy sortBy(ParserInput input) {
        Term term = ExpressionParser.term(input);
        boolean descending = input.accept("desc") || input.accept("using", ">");
        if (!descending && !input.accept("asc") && !input.accept("using", "<")) {
            input.refuse("ORDER BY ... USING with an operator other than < and >", "using");
        }
        return new SortBy(
                term, descending, input.accept("nulls", "first") || (!input.accept("nulls", "last") && descending));
    }

    static List<Term> row(ParserInput input) {
        return input.parenthesized(ExpressionParser::list);
    }

    static List<Command.SetClause> assignments(ParserInput input) {
        return input.list(ClauseListParser::assignment);
    }

    /** The columns, in parentheses, that a write gives values to. */
    static List<String> writtenColumns(ParserInput input) {
        return input.parenthesized(inner -> inner.list(ClauseListParser::writtenColumn));
    }

    /** The columns or expressions by which ON CONFLICT names an index. Their order has no bearing on that. */
    static List<Term> conflictKey(ParserInput input) {
        return input.parenthesized(inner -> inner.list(ClauseListParser::indexElement));
    }

    private static SelectItem target(ParserInput input) {
        int from = input.position();
        if (input.accept("*")) {
            return new SelectItem(input.located(from, new Term.Star(null)), null);
        }
        Term term = ExpressionParser.term(input);
        return input.located(from, new SelectItem(term, input.accept("as") || atLabel(input) ? input.label() : null));
    }

    static Term groupingItem(ParserInput input) {
        if (input.accept("(", ")")) {
            return new Term.RowConstructor(List.of(), false);
        }
        if (input.at("rollup", "(") || input.at("cube", "(")) {
            return new Term.GroupingForm(input.phrase(Term.GroupingKind.class), row(input));
        }
        if (input.accept("grouping", "sets")) {
            List<Term> sets =
                    input.nested(() -> input.parenthesized(inner -> inner.list(ClauseListParser::groupingItem)));
            return new Term.GroupingForm(Term.GroupingKind.SETS, sets);
        }
        return ExpressionParser.term(input);
    }

    private static Command.SetClause assignment(ParserInput input) {
        boolean multiple = input.at("(");
        if (!multiple && input.peek(1).is("[")) {
            return elementAssignment(input);
        }
        List<String> columns = multiple ? writtenColumns(input) : List.of(writtenColumn(input));
        input.expect("=");
        return new Command.SetClause(columns, multiple, null, ExpressionParser.term(input));
    }

    private static Command.SetClause elementAssignment(ParserInput input) {
        String column = input.identifier();
        input.expect("[");
        input.refuse("writing a slice of an array", ":");
        Term subscript = ExpressionParser.term(input);
        input.refuse("writing a slice of an array", ":");
        input.expect("]");
        input.refuse("writing an element in more than one dimension", "[");
        input.expect("=");
        return new Command.SetClause(List.of(column), false, subscript, ExpressionParser.term(input));
    }

    private static String writtenColumn(ParserInput input) {
        String column = input.identifier();
        input.refuse("an element of an array in a list of columns", "[");
        if (input.at(".")) {
            throw SqlState.UNDEFINED_COLUMN.error(
                    "cannot write a field of \"" + column + "\"; name the column alone, without its table");
        }
        return column;
    }

    private static Term indexElement(ParserInput input) {
        Term element = input.at("(")
                ? input.parenthesized(ExpressionParser::term)
                : FunctionCallParser.atCall(input)
                        ? FunctionCallParser.plainCall(input)
                        : new Term.Name(QualifiedName.of(input.identifier()));
        if (input.at("asc") || input.at("desc") || input.at("nulls")) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error("ASC, DESC and NULLS are not allowed in ON CONFLICT");
        }
        if (input.at("collate") || input.peek().isIdentifier()) {
            throw SqlError.unsupported("a collation or an operator class in ON CONFLICT");
        }
        return element;
    }
}

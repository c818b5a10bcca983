package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.QualifiedName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what a query joins and what a write changes: tables, functions and subqueries with their aliases, and joins. */
final class FromClauseParser {
    private static final List<String> JOIN_WORDS =
            List.of("join", "cross", "natural", "inner", "left", "right", "full");

    private FromClauseParser() {}

    /** The items of FROM, or of USING. */
    static List<FromItem> list(ParserInput input) {
        return input.list(FromClauseParser::joined);
    }

    /** Stops at an ON or USING that belongs to an outer join or to MERGE, as the second in {@code a JOIN b JOIN c ON x ON y}. */
    private static FromItem joined(ParserInput input) {
        FromItem left = item(input);
        while (JOIN_WORDS.stream().anyMatch(input::at)) {
            left = join(input, left);
        }
        return left;
    }

    private static FromItem join(ParserInput input, FromItem left) {
        boolean cross = input.accept("cross");
        boolean natural = !cross && input.accept("natural");
        FromItem.JoinType type =
                cross || input.at("join") ? FromItem.JoinType.INNER : input.phrase(FromItem.JoinType.class);
        if (type != FromItem.JoinType.INNER) {
            input.accept("outer");
        }
        input.expect("join");
        if (cross || natural) {
            return new FromItem.Joined(type, left, item(input), natural, List.of(), null, null);
        }
        FromItem right = joined(input);
        if (input.accept("on")) {
            return new FromItem.Joined(type, left, right, false, List.of(), ExpressionParser.term(input), null);
        }
        input.expect("using");
        List<String> columns = input.identifierList();
        input.refuse("an alias for the columns of USING", "as");
        return new FromItem.Joined(type, left, right, false, columns, null, null);
    }

    private static FromItem item(ParserInput input) {
        input.grow();
        boolean lateral = input.accept("lateral");
        input.refuse("ROWS FROM", "rows", "from");
        if (input.atSubquery()) {
            return new FromItem.Subselect(CommandParser.subquery(input), lateral, alias(input));
        }
        if (!input.at("only") && FunctionCallParser.atCall(input)) {
            return new FromItem.FunctionRows(
                    FunctionCallParser.plainCall(input), input.accept("with", "ordinality"), alias(input));
        }
        if (lateral) {
            throw input.unexpected();
        }
        if (input.at("(")) {
            return parenthesizedJoin(input);
        }
        FromItem.Named table = input.located(input.position(), aliased(table(input), alias(input)));
        input.refuse("TABLESAMPLE", "tablesample");
        return table;
    }

    /** A table's name. ONLY and a star after the name mean nothing, since no table of a federation inherits from another. */
    static FromItem.Named table(ParserInput input) {
        if (input.accept("only")) {
            return input.at("(") ? input.parenthesized(FromClauseParser::name) : name(input);
        }
        FromItem.Named table = name(input);
        input.accept("*");
        return table;
    }

    /** The table of UPDATE, DELETE or MERGE. */
    static FromItem.Named changed(ParserInput input) {
        FromItem.Named table = table(input);
        return input.accept("as") || (input.peek().isIdentifier() && !input.at("set")) ? renamed(input, table) : table;
    }

    /** The table of INSERT, whose alias needs AS. */
    static FromItem.Named filled(ParserInput input) {
        FromItem.Named table = name(input);
        return input.accept("as") ? renamed(input, table) : table;
    }

    private static FromItem.Named name(ParserInput input) {
        QualifiedName name = input.qualifiedName();
        if (name.parts().size() > 3) {
            throw input.malformed("improper qualified name (too many dotted names): " + name);
        }
        return new FromItem.Named(name, input.accept("@") ? input.label() : null, null);
    }

    private static FromItem.Named renamed(ParserInput input, FromItem.Named table) {
        return aliased(table, new FromItem.Alias(input.identifier(), List.of()));
    }

    private static FromItem.Named aliased(FromItem.Named table, FromItem.@Nullable Alias alias) {
        return new FromItem.Named(table.name(), table.site(), alias);
    }

    private static FromItem parenthesizedJoin(ParserInput input) {
        input.expect("(");
        if (!(input.nested(() -> joined(input)) instanceof FromItem.Joined join) || join.alias() != null) {
            throw input.unexpected();
        }
        input.expect(")");
        return new FromItem.Joined(
                join.type(), join.left(), join.right(), join.natural(), join.using(), join.on(), alias(input));
    }

    private static FromItem.@Nullable Alias alias(ParserInput input) {
        if (!input.accept("as") && !input.peek().isIdentifier()) {
            return null;
        }
        String name = input.at("(") ? "" : input.identifier();
        if (input.at("(") && input.peek(1).isIdentifier() && input.peek(2).isIdentifier()) {
            throw SqlError.unsupported("a column definition list");
        }
        if (name.isEmpty()) {
            throw input.unexpected();
        }
        return new FromItem.Alias(name, input.at("(") ? input.identifierList() : List.of());
    }
}

package io.intarsia.rewriter.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.FromItem;
import io.intarsia.rewriter.syntax.QualifiedName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what a query joins and what a write changes: a table, a function or a subquery, with its alias. */
final class Tables {
    private Tables() {}

    static FromItem item(Input input) {
        boolean lateral = input.accept("lateral");
        input.refuse("ROWS FROM", "rows", "from");
        if (input.atSubquery()) {
            return new FromItem.Subselect(Commands.subquery(input), lateral, alias(input));
        }
        if (!input.at("only") && Calls.atCall(input)) {
            return new FromItem.FunctionRows(Calls.plainCall(input), input.accept("with", "ordinality"), alias(input));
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
    static FromItem.Named table(Input input) {
        if (input.accept("only")) {
            return input.at("(") ? input.parenthesized(Tables::name) : name(input);
        }
        FromItem.Named table = name(input);
        input.accept("*");
        return table;
    }

    /** The table of UPDATE, DELETE or MERGE. */
    static FromItem.Named changed(Input input) {
        FromItem.Named table = table(input);
        return input.accept("as") || (input.peek().isIdentifier() && !input.at("set")) ? renamed(input, table) : table;
    }

    /** The table of INSERT, whose alias needs AS. */
    static FromItem.Named filled(Input input) {
        FromItem.Named table = name(input);
        return input.accept("as") ? renamed(input, table) : table;
    }

    private static FromItem.Named name(Input input) {
        QualifiedName name = input.qualifiedName();
        if (name.parts().size() > 3) {
            throw SqlState.SYNTAX_ERROR.error("improper qualified name (too many dotted names): " + name);
        }
        return new FromItem.Named(name, input.accept("@") ? input.label() : null, null);
    }

    private static FromItem.Named renamed(Input input, FromItem.Named table) {
        return aliased(table, new FromItem.Alias(input.identifier(), List.of()));
    }

    private static FromItem.Named aliased(FromItem.Named table, FromItem.@Nullable Alias alias) {
        return new FromItem.Named(table.name(), table.site(), alias);
    }

    private static FromItem parenthesizedJoin(Input input) {
        input.expect("(");
        List<FromItem> items = Commands.sources(input);
        if (items.size() > 1 || !(items.get(0) instanceof FromItem.Joined join) || join.alias() != null) {
            throw input.unexpected();
        }
        input.expect(")");
        return new FromItem.Joined(
                join.type(), join.left(), join.right(), join.natural(), join.using(), join.on(), alias(input));
    }

    private static FromItem.@Nullable Alias alias(Input input) {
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

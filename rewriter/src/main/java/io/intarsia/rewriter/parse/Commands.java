package io.intarsia.rewriter.parse;

import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.FromItem;
import io.intarsia.rewriter.syntax.Query;
import io.intarsia.rewriter.syntax.WithClause;
import java.util.List;

/** Reads a statement, at the top or within another: its WITH clause, its outline, and the clauses that end a query. */
final class Commands {
    private Commands() {}

    static Command command(Input input) {
        return input.nested(() -> {
            WithClause with = with(input);
            return WriteOutliner.atWrite(input)
                    ? new Writes(WriteOutliner.outline(input), with).write()
                    : query(input, with);
        });
    }

    static Query query(Input input) {
        return input.nested(() -> query(input, with(input)));
    }

    static Query subquery(Input input) {
        return input.parenthesized(Commands::query);
    }

    /** A list of tables and joins that is not a query's FROM. */
    static List<FromItem> sources(Input input) {
        return input.nested(() -> new Queries(QueryOutliner.sources(input)).sources());
    }

    private static Query query(Input input, WithClause with) {
        Query query = new Queries(QueryOutliner.query(input)).query();
        return new Ending(input, query).read(with);
    }

    private static WithClause with(Input input) {
        if (!input.accept("with")) {
            return WithClause.NONE;
        }
        boolean recursive = input.peek(1).isIdentifier() && input.accept("recursive");
        return new WithClause(recursive, input.list(Commands::withItem));
    }

    private static WithClause.Item withItem(Input input) {
        String name = input.identifier();
        List<String> columns = input.at("(") ? input.identifierList() : List.of();
        input.expect("as");
        Boolean materialized = null;
        if (input.at("materialized") || input.at("not", "materialized")) {
            materialized = !input.accept("not");
            input.next();
        }
        Command command = input.parenthesized(Commands::command);
        input.refuse("SEARCH in a WITH query", "search");
        input.refuse("CYCLE in a WITH query", "cycle");
        return new WithClause.Item(name, columns, materialized, command);
    }
}

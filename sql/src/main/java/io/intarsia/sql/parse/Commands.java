package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.WithClause;
import java.util.List;

/** Reads a query or write with its WITH clause, at the top or within another. */
final class Commands {
    private Commands() {}

    static Command command(Input input) {
        return input.nested(() -> {
            WithClause with = with(input);
            return switch (input.peek().kind() == Token.Kind.WORD ? input.peek().text() : "") {
                case "insert" -> Writes.insert(input, with);
                case "update" -> Writes.update(input, with);
                case "delete" -> Writes.delete(input, with);
                case "merge" -> Writes.merge(input, with);
                default -> query(input, with);
            };
        });
    }

    static Query query(Input input) {
        return input.nested(() -> query(input, with(input)));
    }

    static Query subquery(Input input) {
        return input.parenthesized(Commands::query);
    }

    private static Query query(Input input, WithClause with) {
        return new Ending(input, Queries.body(input)).read(with);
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

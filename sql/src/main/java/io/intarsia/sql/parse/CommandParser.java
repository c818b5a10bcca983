package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.WithClause;
import java.util.List;

/** Reads a query or write with its WITH clause, at the top or within another. */
final class CommandParser {
    private CommandParser() {}

    static Command command(ParserInput input) {
        return input.nested(() -> {
            WithClause with = with(input);
            return switch (input.peek().kind() == Token.Kind.WORD ? input.peek().text() : "") {
                case "insert" -> DmlParser.insert(input, with);
                case "update" -> DmlParser.update(input, with);
                case "delete" -> DmlParser.delete(input, with);
                case "merge" -> DmlParser.merge(input, with);
                default -> query(input, with);
            };
        });
    }

    static Query query(ParserInput input) {
        return input.nested(() -> query(input, with(input)));
    }

    static Query subquery(ParserInput input) {
        return input.parenthesized(CommandParser::query);
    }

    private static Query query(ParserInput input, WithClause with) {
        return new OrderLimitParser(input, QueryParser.body(input)).read(with);
    }

    private static WithClause with(ParserInput input) {
        if (!input.accept("with")) {
            return WithClause.NONE;
        }
        boolean recursive = input.peek(1).isIdentifier() && input.accept("recursive");
        return new WithClause(recursive, input.list(CommandParser::withItem));
    }

    private static WithClause.Item withItem(ParserInput input) {
        String name = input.identifier();
        List<String> columns = input.at("(") ? input.identifierList() : List.of();
        input.expect("as");
        Boolean materialized = null;
        if (input.at("materialized") || input.at("not", "materialized")) {
            materialized = !input.accept("not");
            input.next();
        }
        Command command = input.parenthesized(CommandParser::command);
        input.refuse("SEARCH in a WITH query", "search");
        input.refuse("CYCLE in a WITH query", "cycle");
        return new WithClause.Item(name, columns, materialized, command);
    }
}

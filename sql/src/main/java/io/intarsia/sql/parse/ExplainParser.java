package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Statement;
import io.intarsia.sql.syntax.Statement.Explain.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads EXPLAIN. Which options exist is left to what runs it. */
final class ExplainParser {
    private ExplainParser() {}

    static Statement.Explain read(ParserInput input) {
        input.expect("explain");
        List<Option> options = options(input);
        if (StatementKind.of(input.peek()) == StatementKind.DEFINITION) {
            throw SqlError.unsupported("EXPLAIN of DDL");
        }
        return new Statement.Explain(options, CommandParser.command(input));
    }

    private static List<Option> options(ParserInput input) {
        if (input.at("(") && Stream.of("select", "with", "values", "table", "(").noneMatch(input.peek(1)::is)) {
            return input.parenthesized(inner -> inner.list(ExplainParser::option));
        }
        List<Option> options = new ArrayList<>();
        if (input.acceptAny("analyze", "analyse")) {
            options.add(new Option("analyze", "on"));
        }
        if (input.accept("verbose")) {
            options.add(new Option("verbose", "on"));
        }
        return List.copyOf(options);
    }

    private static Option option(ParserInput input) {
        String name = input.label();
        return new Option(
                name,
                input.at(",") || input.at(")") ? "on" : input.next().text().toLowerCase(Locale.ROOT));
    }
}

package io.intarsia.sql.syntax;

import java.util.List;

/** Any statement, as written. */
public sealed interface Statement
        permits Command,
                SchemaStatement,
                TransactionStatement,
                SettingStatement,
                Statement.Explain,
                Statement.Do,
                Statement.Empty {
    /** EXPLAIN. The words ANALYZE and VERBOSE without parentheses are options too. */
    record Explain(List<Option> options, Command command) implements Statement {
        /** An option, with its value in lower case; {@code on} if none is written. */
        public record Option(String name, String value) {}
    }

    /** An anonymous block of PL/pgSQL. */
    record Do(BlockStatement.Block block) implements Statement {}

    /** Nothing but blanks, comments and semicolons. */
    record Empty() implements Statement {}
}

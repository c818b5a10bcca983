package io.intarsia.sql.syntax;

import java.util.List;

/** A statement of PL/pgSQL. As in PostgreSQL, the SQL within it stays text until it runs. */
public sealed interface BlockStatement {
    /** BEGIN ... END, with the handlers of its EXCEPTION clause. */
    record Block(List<BlockStatement> body, List<Handler> handlers) implements BlockStatement {}

    /** IF, with a branch for each ELSIF. */
    record If(List<Branch> branches, List<BlockStatement> otherwise) implements BlockStatement {}

    /** RAISE with a message, in which each {@code %} stands for an argument. */
    record Raise(String level, String format, List<Formula> arguments) implements BlockStatement {}

    /** RAISE alone. */
    record Reraise() implements BlockStatement {}

    /** RETURN. */
    record Return() implements BlockStatement {}

    /** PERFORM, with SELECT in its place. */
    record Perform(String query) implements BlockStatement {}

    /** EXECUTE. */
    record Execute(Formula text) implements BlockStatement {}

    /** A statement of SQL. */
    record Sql(String text, boolean setsFound) implements BlockStatement {}

    /**
     * A WHEN clause.
     *
     * @param prefixes the SQLStates that it handles start with one of these
     */
    record Handler(List<String> prefixes, List<BlockStatement> body) {}

    /** {@code condition THEN body}. */
    record Branch(Formula condition, List<BlockStatement> body) {}

    /** The text of an expression, with the places of the variables in it from left to right. */
    record Formula(String text, List<Variable> variables) {}

    /** Where FOUND, SQLSTATE or SQLERRM starts, with its name in lower case. */
    record Variable(String name, int start) {}
}

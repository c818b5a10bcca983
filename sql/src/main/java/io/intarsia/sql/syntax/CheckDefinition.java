package io.intarsia.sql.syntax;

/** A CHECK constraint. */
public record CheckDefinition(String name, String condition) {}

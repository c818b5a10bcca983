package io.intarsia.rewriter.definition;

/** A CHECK constraint. */
public record CheckDefinition(String name, String condition) {}

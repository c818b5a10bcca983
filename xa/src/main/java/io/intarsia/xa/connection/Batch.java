package io.intarsia.xa.connection;

/** The rows of parameters for one statement. */
public record Batch(int rows, RowBinder binder) {}

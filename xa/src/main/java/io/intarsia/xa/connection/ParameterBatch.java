package io.intarsia.xa.connection;

/** The rows of parameters for one statement. */
public record ParameterBatch(int rows, RowBinder binder) {}

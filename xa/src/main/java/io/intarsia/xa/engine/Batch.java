package io.intarsia.xa.engine;

import io.intarsia.xa.RowBinder;

/** The rows of parameters for one statement. */
public record Batch(int rows, RowBinder binder) {}

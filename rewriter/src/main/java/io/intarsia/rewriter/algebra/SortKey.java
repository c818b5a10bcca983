package io.intarsia.rewriter.algebra;

/** One key of an ORDER BY. */
public record SortKey(Column column, boolean descending, boolean nullsFirst) {}

package io.intarsia.sql.syntax;

/** An item of ORDER BY. Where the text says nothing of nulls, they come first exactly if the order is descending. */
public record SortBy(Term term, boolean descending, boolean nullsFirst) {}

package io.intarsia.rewriter.type;

/** PostgreSQL's interval: three fields that do not convert into one another. */
public record Interval(int months, int days, long microseconds) {}

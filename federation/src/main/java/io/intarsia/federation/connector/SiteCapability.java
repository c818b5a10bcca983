package io.intarsia.federation.connector;

/** What some engines can do and others cannot. What they can do in a query is in {@code Dialect.Feature}. */
public enum SiteCapability {

    /** Types, defaults, checks and comments come back from the catalog with the meaning that they have in PostgreSQL. */
    EXACT_DEFINITIONS,
    /** An index may be partial, or on an expression. */
    COMPUTED_INDEXES
}

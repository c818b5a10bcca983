package io.intarsia.xa.isolation;

/** PostgreSQL's isolation levels, here across all sites. */
public enum Isolation {
    READ_COMMITTED,
    REPEATABLE_READ,
    SERIALIZABLE
}

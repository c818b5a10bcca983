package io.intarsia.xa.connection;

/** The ways to lock a key. */
public enum LockMode {
    /** Conflicts with {@link #EXCLUSIVE}. */
    SHARED,
    /** Conflicts with itself and {@link #SHARED}. PostgreSQL has room for some thousands of these two. */
    EXCLUSIVE,
    /** Conflicts only with itself, and a transaction may hold any number: the mode for values of unique keys. */
    CLAIM
}

package io.intarsia.xa.transaction;

/** What a piece of SQL does at its site. */
public enum StatementIntent {
    READ,
    /** Locks rows and changes none, as SELECT FOR UPDATE does. */
    LOCK,
    WRITE,
    /** DDL. Where the site commits it at once, it is refused (25001) in a branch that has written or locked. */
    DEFINE
}

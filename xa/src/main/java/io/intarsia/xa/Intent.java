package io.intarsia.xa;

/** What a piece of SQL does at its site. */
public enum Intent {
    READ,
    /** Locks rows and changes none, as SELECT FOR UPDATE does. */
    LOCK,
    WRITE,
    /** DDL. H2 commits it at once, so there it is refused (25001) in a branch that has written or locked. */
    DEFINE
}

package io.intarsia.error;

/** What an error can tell beside its code and its message. All but the site are PostgreSQL's. */
public enum ErrorField {
    DETAIL,
    HINT,
    /** The character of the statement at which it went wrong, counted from 1. */
    POSITION,
    SCHEMA,
    TABLE,
    COLUMN,
    CONSTRAINT,
    /** The name of the site that raised it. */
    SITE
}

package io.intarsia.xa;

/** The servers that the fault tests can start, kill and start again. */
enum ServerKind {
    POSTGRESQL,
    H2
}

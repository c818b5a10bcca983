package io.intarsia.config;

/** The kinds of database that can be a site. */
public enum Engine {
    POSTGRESQL,
    H2
}

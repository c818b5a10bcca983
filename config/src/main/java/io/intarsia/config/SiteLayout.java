package io.intarsia.config;

import java.time.Duration;
import java.util.Optional;

/**
 * One existing database.
 *
 * @param user empty where the credentials given to the driver apply
 * @param timeout how long to wait for a connection, from the site or from its pool
 * @param reopen whether recovery may close and reopen a database that other programs are using
 */
public record SiteLayout(
        String name,
        Engine engine,
        String url,
        Optional<String> user,
        Optional<String> password,
        int poolSize,
        Duration timeout,
        boolean reopen) {
    /** Leaves out the URL as well as the password, since a URL may hold one. */
    @Override
    public String toString() {
        return "site " + name;
    }
}

package io.intarsia.xa.connection;

import io.intarsia.config.SiteLayout;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;

/**
 * What it takes to connect to a site.
 *
 * @param application the name under which the connections show at the site
 */
public record SiteLogin(
        SiteLayout site,
        Optional<String> user,
        Optional<String> password,
        String application,
        Duration lockTimeout,
        ConfiguredTables listed) {

    /** Two sites may lie in one database, and must not share a commit gate. */
    public int gate() {
        return site.name().hashCode();
    }

    public Properties properties() {
        Properties properties = new Properties();
        user.ifPresent(name -> properties.setProperty("user", name));
        password.ifPresent(secret -> properties.setProperty("password", secret));
        return properties;
    }

    @Override
    public String toString() {
        return site.toString();
    }
}

package io.intarsia.xa.engine;

import io.intarsia.config.Engine;
import io.intarsia.config.SiteLayout;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;

/**
 * What it takes to connect to a site.
 *
 * @param application the name under which the connections show at the site
 */
public record Login(
        SiteLayout site,
        Optional<String> user,
        Optional<String> password,
        String application,
        Duration lockTimeout,
        ListedTables listed) {
    public Connector connector() {
        return site.engine() == Engine.POSTGRESQL ? new PostgresSite(this) : () -> H2Link.connect(this);
    }

    /** Two sites may lie in one database, and must not share a commit gate. */
    int gate() {
        return site.name().hashCode();
    }

    Properties properties() {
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

package io.intarsia.xa.pool;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables.Location;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a process knows of the driver's own tables at one site, so that it asks the site once. */
public final class InternalTableCache {
    private static final Logger LOGGER = LoggerFactory.getLogger(InternalTableCache.class);
    private static final Duration RETRY_PAUSE = Duration.ofMinutes(1);

    private final SiteEndpoint site;
    private final Map<InternalTable, Location> found = new ConcurrentHashMap<>();
    private final Map<InternalTable, Location> ready = new ConcurrentHashMap<>();
    private volatile boolean rightsFollow;
    private volatile long nextAttempt = System.nanoTime();

    InternalTableCache(SiteEndpoint site) {
        this.site = site;
    }

    boolean isKnown(InternalTable table) {
        return found.containsKey(table);
    }

    /** Creates nothing. */
    public Optional<Location> find(InternalTable table) {
        Location known = found.get(table);
        return known != null ? Optional.of(known) : site.control(link -> find(table, link));
    }

    Optional<Location> find(InternalTable table, SiteConnection link) throws SQLException {
        Optional<Location> location = link.tables().find(table);
        location.filter(Location::settled).ifPresent(settled -> found.put(table, settled));
        return location;
    }

    /** Creates the table or gets the rights on it, if need be. */
    public Location require(InternalTable table) {
        Location known = ready.get(table);
        return known != null ? known : prepare(table);
    }

    /** Like {@link #require}, but a user who could only read when that last looked may have been granted more since. */
    public Location requireWritable(InternalTable table) {
        Location known = ready.get(table);
        return known != null && known.writable() ? known : prepare(table);
    }

    private synchronized Location prepare(InternalTable table) {
        Location location = site.control(link -> link.tables().create(table));
        found.put(table, location);
        ready.put(table, location);
        return location;
    }

    /** To be called before each write: the first brings the tables' rights up to date. A reader changes nothing. */
    public void beforeWrite() {
        if (!rightsFollow && System.nanoTime() - nextAttempt >= 0) {
            followDataRights();
        }
    }

    private synchronized void followDataRights() {
        if (rightsFollow || System.nanoTime() - nextAttempt < 0) {
            return;
        }
        nextAttempt = System.nanoTime() + RETRY_PAUSE.toNanos();
        try {
            rightsFollow = site.control(link -> {
                link.tables().followDataRights();
                return true;
            });
        } catch (SqlError failure) {
            LOGGER.warn("The driver's own tables are not brought up to date yet: {}", failure.getMessage());
        }
    }

    /** A table may have been moved or dropped, or its rights changed. */
    void noteFailure(SqlError error) {
        if ((error.is(SqlState.UNDEFINED_TABLE) || error.is(SqlState.INSUFFICIENT_PRIVILEGE))
                && error.getMessage().toLowerCase(Locale.ROOT).contains("intarsia_")) {
            found.clear();
            ready.clear();
        }
    }
}

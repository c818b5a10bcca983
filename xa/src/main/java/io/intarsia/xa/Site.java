package io.intarsia.xa;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One database and its pools. */
@SuppressWarnings("DoNotCallSuggester")
public final class Site {
    /** The state of the pool that serves transactions. */
    public record PoolCounts(int active, int idle, int waiting) {}

    public String name() {
        throw new UnsupportedOperationException();
    }

    public Engine engine() {
        throw new UnsupportedOperationException();
    }

    /** False from a failure to connect until the site answers again, which is tried in the background. */
    public boolean isUp() {
        throw new UnsupportedOperationException();
    }

    /** The time of a round trip, as measured on new connections; a guess before the first. */
    public Duration latency() {
        throw new UnsupportedOperationException();
    }

    public PoolCounts poolCounts() {
        throw new UnsupportedOperationException();
    }

    /**
     * Runs short work outside any transaction, in auto-commit mode: it sees what is committed now. The connection is
     * from a pool of its own, so a caller that holds a branch cannot deadlock. Calls must not nest.
     */
    public <T extends @Nullable Object> T aside(SiteWork<T> work) {
        throw new UnsupportedOperationException();
    }

    /** Like {@link #aside}, but as one transaction, which is durable when this returns. */
    public <T extends @Nullable Object> T commitAside(SiteWork<T> work) {
        throw new UnsupportedOperationException();
    }

    /** The failure with PostgreSQL's SQLState and this site's name, and without any password. */
    public SqlError error(SQLException failure) {
        throw new UnsupportedOperationException();
    }
}

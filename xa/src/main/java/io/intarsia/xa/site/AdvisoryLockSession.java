package io.intarsia.xa.site;

import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection that holds one session's advisory locks at a PostgreSQL site. It is in no transaction, so no limit on
 * idle or long transactions ends it, and it is never replaced: after an error of class 08 the locks are gone.
 */
public final class AdvisoryLockSession implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(AdvisoryLockSession.class);

    private final ConnectionLease lease;

    /** A lock may be granted just as its wait fails. */
    private boolean mayHoldMore;

    AdvisoryLockSession(SiteEndpoint site) {
        this.lease = site.borrow(PoolPurpose.TRANSACTION);
    }

    /** Calls a function that takes a lock and may wait for it, and returns false if that says so. */
    public boolean lock(Map<String, String> settings, String query, Object... keys) {
        return run(Duration.ZERO, link -> {
            link.requirePrimary("its advisory locks are not those of the primary");
            link.apply(settings);
            return ask(link, query, keys);
        });
    }

    public void unlock(String query, Object... keys) {
        run(lease.site().layout().timeout(), link -> ask(link, query, keys));
    }

    /** Fails unless the connection, and with it every lock, is still there. */
    public void check() {
        run(lease.site().layout().timeout(), link -> ask(link, "SELECT 1"));
    }

    /** From any thread: stops a wait for a lock. */
    public void cancel() {
        try {
            lease.link().cancel(null);
        } catch (SQLException failure) {
            LOGGER.debug("A wait for an advisory lock could not be cancelled", failure);
        }
    }

    private static boolean ask(SiteConnection link, String query, Object... keys) throws SQLException {
        return !link.query(query, row -> Boolean.FALSE.equals(row.getObject(1)), keys)
                .contains(true);
    }

    private boolean run(Duration answerLimit, SiteEndpoint.Work<Boolean> work) {
        SiteConnection link = lease.link();
        try {
            link.limitAnswers(answerLimit);
            boolean answer = work.run(link);
            link.limitAnswers(Duration.ZERO);
            return answer;
        } catch (SQLException failure) {
            mayHoldMore = true;
            throw lease.error(failure);
        }
    }

    /** Whatever locks are left end with it. */
    @Override
    public void close() {
        if (mayHoldMore) {
            lease.sever();
        }
        lease.close();
    }
}

package io.intarsia.xa;

import io.intarsia.error.SqlError;
import io.intarsia.xa.engine.MonitorCommands;
import io.intarsia.xa.pool.Lease;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What other threads may know of a branch, and do to it, while its own thread is busy at the site: the canceller and
 * the deadlock detector. The connection is handed back only through this class, so they never hit its next borrower.
 */
final class Activity {
    private static final Logger LOGGER = LoggerFactory.getLogger(Activity.class);

    /** Reads wait only for DDL, and often take long without waiting at all. */
    private static final long SLOW_READ = Duration.ofSeconds(1).toNanos();

    private static final long SLOW_WRITE = Duration.ofMillis(200).toNanos();

    private record Running(Intent intent, @Nullable Statement statement, long since) {}

    private volatile @Nullable Lease lease;
    private volatile @Nullable Running running;

    synchronized void attach(@Nullable Lease current) {
        lease = current;
    }

    void start(Intent intent, @Nullable Statement statement) {
        running = new Running(intent, statement, System.nanoTime());
    }

    void stop() {
        running = null;
    }

    boolean isAttached() {
        return lease != null;
    }

    boolean isRunning() {
        return running != null;
    }

    boolean isSlow() {
        Running now = running;
        return now != null && System.nanoTime() - now.since() > (now.intent() == Intent.READ ? SLOW_READ : SLOW_WRITE);
    }

    /** Empty if the branch has no connection. */
    synchronized Optional<MonitorCommands.Session> revealSession() {
        if (lease == null) {
            return Optional.empty();
        }
        lease.retire();
        return Optional.of(
                new MonitorCommands.Session(lease.link().session(), lease.link().isBlocked()));
    }

    /** Also when nothing is known to run, since the site may be producing more rows of a result. */
    synchronized void cancel() {
        Running now = running;
        try {
            if (lease != null) {
                lease.link().cancel(now == null ? null : now.statement());
            }
        } catch (SQLException failure) {
            LOGGER.debug("A statement could not be cancelled", failure);
        }
    }

    synchronized void sever() {
        if (lease != null) {
            lease.sever();
        }
    }

    /** The last resort against a statement that ignores cancellation: the branch is lost. */
    synchronized void abort() {
        Running now = running;
        if (lease == null || now == null || now.intent() == Intent.DEFINE) {
            return;
        }
        int session = lease.link().session();
        lease.sever();
        try {
            lease.site().control(link -> {
                link.monitor().abort(session);
                return true;
            });
        } catch (SqlError failure) {
            LOGGER.debug("Session {} could not be ended", session, failure);
        }
    }
}

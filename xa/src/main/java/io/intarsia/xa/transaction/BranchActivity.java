package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.deadlock.DeadlockCandidate;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.FederationThreads;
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
public final class BranchActivity {
    private static final Logger LOGGER = LoggerFactory.getLogger(BranchActivity.class);

    /** Reads wait only for DDL, and often take long without waiting at all. */
    private static final long SLOW_READ = Duration.ofSeconds(1).toNanos();

    private static final long SLOW_WRITE = Duration.ofMillis(200).toNanos();

    private record Running(StatementIntent intent, @Nullable Statement statement, long since) {}

    private volatile @Nullable ConnectionLease lease;
    private volatile @Nullable Running running;

    synchronized void attach(@Nullable ConnectionLease current) {
        lease = current;
    }

    void start(StatementIntent intent, @Nullable Statement statement) {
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

    public Optional<DeadlockCandidate.Slow> slowStatement() {
        Running now = running;
        ConnectionLease current = lease;
        if (now == null || current == null) {
            return Optional.empty();
        }
        boolean writes = now.intent() != StatementIntent.READ;
        return System.nanoTime() - now.since() > (writes ? SLOW_WRITE : SLOW_READ)
                ? Optional.of(new DeadlockCandidate.Slow(
                        current.site(), current.link().session(), writes))
                : Optional.empty();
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
                if (now != null && lease.link().keepsLateCancels()) {
                    lease.retire();
                }
                lease.link().cancel(now == null ? null : now.statement());
            }
        } catch (SQLException failure) {
            LOGGER.debug("A statement could not be cancelled", failure);
        }
    }

    /** The last resort against a statement that ignores cancellation: the branch is lost. DDL is left to finish. */
    synchronized void abort(FederationThreads threads) {
        Running now = running;
        ConnectionLease last = lease;
        if (last != null && (now == null || now.intent() != StatementIntent.DEFINE)) {
            last.sever();
            threads.after(Duration.ZERO, () -> endSession(last));
        }
    }

    /** A server notices a closed connection only when its statement ends. */
    private static void endSession(ConnectionLease severed) {
        try {
            severed.site().control(link -> {
                link.monitor().abort(severed.link().session());
                return true;
            });
        } catch (SqlError failure) {
            LOGGER.debug("Session {} could not be ended", severed.link().session(), failure);
        }
    }
}

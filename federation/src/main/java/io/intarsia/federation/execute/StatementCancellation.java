package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.fetch.SiteQueryDispatcher;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.xa.transaction.Transaction;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The reason why a statement must stop, once there is one. Safe for any thread. */
final class StatementCancellation implements SiteQueryDispatcher.Statement {
    private static final ScheduledThreadPoolExecutor TIMER = newTimer();

    private final Transaction transaction;
    private volatile @Nullable SqlError reason;
    private @Nullable Future<?> timeout;
    private boolean ended;

    StatementCancellation(Transaction transaction) {
        this.transaction = transaction;
    }

    @Override
    public void check() {
        SqlError current = reason;
        if (current != null) {
            throw current;
        }
    }

    /** Holds the monitor while it tells the sites, so that {@link #end} waits and no later statement is hit. */
    @Override
    public synchronized void cancel(SqlError cause) {
        if (!ended && reason == null) {
            reason = cause;
            transaction.cancel(cause);
        }
    }

    synchronized void startTimer(Duration limit) {
        stopTimer();
        // Telling a site may take long, and the timer's one thread serves every statement.
        Runnable expire = () -> SiteThreads.start(
                () -> cancel(SqlState.QUERY_CANCELED.error("canceling statement due to statement timeout")));
        timeout = TIMER.schedule(expire, limit.toNanos(), TimeUnit.NANOSECONDS);
    }

    synchronized void stopTimer() {
        if (timeout != null) {
            timeout.cancel(false);
            timeout = null;
        }
    }

    synchronized void end() {
        ended = true;
        stopTimer();
    }

    private static ScheduledThreadPoolExecutor newTimer() {
        ScheduledThreadPoolExecutor timer =
                new ScheduledThreadPoolExecutor(1, work -> SiteThreads.daemon(work, "intarsia-query-timer"));
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(1, TimeUnit.SECONDS);
        timer.allowCoreThreadTimeOut(true);
        return timer;
    }
}

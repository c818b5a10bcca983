package io.intarsia.xa;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.deadlock.Suspect;
import io.intarsia.xa.engine.MonitorCommands;
import io.intarsia.xa.pool.Endpoint;
import io.intarsia.xa.pool.Threads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stops a transaction's running statement from another thread, for the application or the deadlock detector. */
final class Cancellation implements Suspect {
    private static final Duration PAUSE = Duration.ofMillis(100);

    /** A statement that outlasts this many requests, and so more than three slices of waiting, is not going to heed them. */
    private static final int REQUESTS = 17;

    private final Transaction transaction;
    private final Threads threads;
    private volatile @Nullable SqlError reason;

    Cancellation(Transaction transaction, Threads threads) {
        this.transaction = transaction;
        this.threads = threads;
    }

    @Nullable
    SqlError reason() {
        return reason;
    }

    /** Before anything is sent that a late request must not hit. */
    void clear() {
        if (reason != null) {
            synchronized (this) {
                reason = null;
            }
        }
    }

    @Override
    public synchronized boolean abort(SqlError why) {
        if (reason != null || transaction.hasEnded()) {
            return false;
        }
        reason = why;
        threads.after(Duration.ZERO, () -> request(why, 0));
        return true;
    }

    /** A request that overtakes its statement is ignored by the site, so it is repeated. */
    @SuppressWarnings("ReferenceEquality")
    private synchronized void request(SqlError why, int made) {
        if (reason != why) {
            return;
        }
        List<Activity> targets = transaction.branches().stream()
                .map(Branch::activity)
                .filter(activity -> made == 0 || activity.isRunning())
                .toList();
        threads.forAll(targets, made < REQUESTS ? Activity::cancel : Activity::abort);
        if (!targets.isEmpty() && made < REQUESTS) {
            threads.after(PAUSE, () -> request(why, made + 1));
        } else if (!targets.isEmpty() && why.is(SqlState.DEADLOCK_DETECTED)) {
            // An embedded H2 may keep the thread until the lock is free, so the cycle is broken at the other sites.
            transaction.branches().forEach(branch -> branch.activity().sever());
        }
    }

    @Override
    public boolean isSlow() {
        return transaction.branches().stream()
                .anyMatch(branch -> branch.activity().isSlow());
    }

    @Override
    public Map<Endpoint, MonitorCommands.Session> revealSessions() {
        Map<Endpoint, MonitorCommands.Session> sessions = new HashMap<>();
        for (Branch branch : transaction.branches()) {
            branch.activity()
                    .revealSession()
                    .ifPresent(session -> sessions.put(branch.site().endpoint(), session));
        }
        return sessions;
    }
}

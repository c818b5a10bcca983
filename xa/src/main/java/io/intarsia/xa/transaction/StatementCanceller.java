package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.deadlock.DeadlockCandidate;
import io.intarsia.xa.pool.FederationThreads;
import io.intarsia.xa.pool.SiteEndpoint;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stops a transaction's running statement from another thread, for the application or the deadlock detector. */
final class StatementCanceller implements DeadlockCandidate {
    private static final Duration PAUSE = Duration.ofMillis(100);

    /** A waiting statement that has not heeded the requests within three slices is not going to. */
    private static final Duration VICTIMS_GRACE =
            SiteConnection.SLICE.multipliedBy(3).plus(PAUSE);

    /** Any other may have much to undo. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Transaction transaction;
    private final FederationThreads threads;
    private volatile @Nullable SqlError reason;

    StatementCanceller(Transaction transaction, FederationThreads threads) {
        this.transaction = transaction;
        this.threads = threads;
    }

    /** A new instance each time, since one that is thrown twice cannot be added to itself as suppressed. */
    @Nullable
    SqlError reason() {
        SqlError why = reason;
        return why == null ? null : why.causedBy(why.getCause());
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
        long deadline = System.nanoTime() + (why.is(SqlState.DEADLOCK_DETECTED) ? VICTIMS_GRACE : GRACE).toNanos();
        threads.after(Duration.ZERO, () -> request(why, deadline, true));
        return true;
    }

    /** A request that overtakes its statement is ignored by the site, so it is repeated. */
    @SuppressWarnings("ReferenceEquality")
    private synchronized void request(SqlError why, long deadline, boolean first) {
        List<BranchActivity> targets =
                activities().filter(activity -> first || activity.isRunning()).toList();
        if (reason != why || targets.isEmpty()) {
            return;
        }
        if (first || System.nanoTime() - deadline < 0) {
            threads.forAll(targets, BranchActivity::cancel);
            threads.after(PAUSE, () -> request(why, deadline, false));
        } else {
            // An embedded site may keep the thread until the lock is free, so a cycle is broken at the others too.
            boolean victim = why.is(SqlState.DEADLOCK_DETECTED);
            activities()
                    .filter(activity -> victim || activity.isRunning())
                    .forEach(activity -> activity.abort(threads));
        }
    }

    private Stream<BranchActivity> activities() {
        return transaction.branches().all().stream().map(TransactionBranch::activity);
    }

    @Override
    public List<Slow> slowStatements() {
        return activities()
                .flatMap(activity -> activity.slowStatement().stream())
                .toList();
    }

    @Override
    public Map<SiteEndpoint, MonitorCommands.Session> revealSessions() {
        Map<SiteEndpoint, MonitorCommands.Session> sessions = new HashMap<>();
        for (TransactionBranch branch : transaction.branches().all()) {
            branch.activity()
                    .revealSession()
                    .ifPresent(session -> sessions.put(branch.site().endpoint(), session));
        }
        return sessions;
    }
}

package io.intarsia.federation.session;

import io.intarsia.config.Engine;
import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.function.SessionState;
import io.intarsia.xa.Branch;
import io.intarsia.xa.Footprint;
import io.intarsia.xa.Intent;
import io.intarsia.xa.SiteStatement;
import io.intarsia.xa.StatementScope;
import io.intarsia.xa.Transaction;
import io.intarsia.xa.TransactionOptions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A session's advisory locks. They are PostgreSQL's own, at one site, so other processes see them. All are held on one
 * connection apart from the session's transaction: they can then outlive it, and a session never blocks itself.
 */
final class AdvisoryLocks {
    private static final long CANCEL_CHECK_MILLIS = 20;

    private final Federation federation;
    private final List<SessionState.AdvisoryLock> untilTransactionEnds = new ArrayList<>();
    private final List<SessionState.AdvisoryLock> untilReleased = new ArrayList<>();
    private @Nullable Transaction holder;

    AdvisoryLocks(Federation federation) {
        this.federation = federation;
    }

    /** The checkpoint ends a wait by throwing. */
    boolean take(SessionState.AdvisoryLock lock, boolean wait, Map<String, String> settings, Runnable checkpoint) {
        String site = site();
        if (holder == null) {
            holder = federation.sites().begin(TransactionOptions.DEFAULT);
        }
        Transaction transaction = holder;
        int savepoint = transaction.savepoint();
        try {
            Supplier<Boolean> call =
                    () -> call(transaction, site, wait ? "pg_advisory_lock" : "pg_try_advisory_lock", lock, settings);
            boolean taken = wait
                    ? await(CompletableFuture.supplyAsync(call, SiteThreads::start), transaction, checkpoint)
                    : call.get();
            if (taken) {
                (lock.untilTransactionEnds() ? untilTransactionEnds : untilReleased).add(lock);
            }
            return taken;
        } catch (SqlError failure) {
            transaction.fail();
            transaction.rollbackTo(savepoint);
            throw failure;
        } finally {
            transaction.release(savepoint);
            giveBackIfUnused();
        }
    }

    boolean release(SessionState.AdvisoryLock lock) {
        boolean held = untilReleased.remove(lock);
        if (held) {
            unlock(lock);
        }
        return held;
    }

    /** Releases those that do not end with the transaction. */
    void releaseAll() {
        List.copyOf(untilReleased).forEach(this::release);
    }

    /** Stands for the transaction's locks so far. Before any it is 0. */
    int mark() {
        return untilTransactionEnds.size();
    }

    void releaseSince(int mark) {
        while (untilTransactionEnds.size() > mark) {
            unlock(untilTransactionEnds.remove(untilTransactionEnds.size() - 1));
        }
    }

    private void unlock(SessionState.AdvisoryLock lock) {
        try {
            call(Objects.requireNonNull(holder), site(), "pg_advisory_unlock", lock, Map.of());
        } catch (SqlError failure) {
            // Unlocking fails only with the connection, whose end frees the lock too.
            org.slf4j.LoggerFactory.getLogger(AdvisoryLocks.class)
                    .warn("an advisory lock was lost before it was released", failure);
        } finally {
            giveBackIfUnused();
        }
    }

    private void giveBackIfUnused() {
        if (holder != null && untilTransactionEnds.isEmpty() && untilReleased.isEmpty()) {
            holder.rollback();
            holder = null;
        }
    }

    private String site() {
        Layout layout = federation.layout();
        return layout.sites().values().stream()
                .filter(site -> site.engine() == Engine.POSTGRESQL)
                .map(SiteLayout::name)
                .min(Comparator.comparing(name -> !name.equals(layout.defaultSite())))
                .orElseThrow(() -> SqlError.unsupported("an advisory lock in a federation with no PostgreSQL site"));
    }

    /** A lock that is granted just as the wait is cancelled still counts as taken, so that it is released later. */
    private static boolean await(CompletableFuture<Boolean> call, Transaction transaction, Runnable checkpoint) {
        while (!call.isDone()) {
            call.handle((taken, failure) -> true)
                    .completeOnTimeout(false, CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
            try {
                checkpoint.run();
            } catch (SqlError cancelled) {
                transaction.cancel(cancelled);
            }
        }
        try {
            return call.join();
        } catch (java.util.concurrent.CompletionException failure) {
            throw failure.getCause() instanceof SqlError error ? error : failure;
        }
    }

    private static boolean call(
            Transaction transaction,
            String site,
            String function,
            SessionState.AdvisoryLock lock,
            Map<String, String> settings) {
        String sql = "select " + function + (lock.shared() ? "_shared" : "") + (lock.pair() ? "(?, ?)" : "(?)");
        try (StatementScope scope = transaction.beginStatement(Footprint.NONE, settings)) {
            Branch branch = transaction.branch(site);
            try (SiteStatement statement = branch.prepare(sql, Intent.READ)) {
                if (lock.pair()) {
                    statement.jdbc().setInt(1, (int) (lock.key() >> Integer.SIZE));
                    statement.jdbc().setInt(2, (int) lock.key());
                } else {
                    statement.jdbc().setLong(1, lock.key());
                }
                ResultSet answer = statement.query();
                return answer.next() && !Objects.equals(answer.getObject(1), false);
            } catch (SQLException failure) {
                throw branch.error(failure);
            }
        }
    }
}

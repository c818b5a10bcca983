package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.connector.AdvisoryLockQueries;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.function.SessionState;
import io.intarsia.xa.site.AdvisoryLockSession;
import io.intarsia.xa.site.Site;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A session's advisory locks. They are one site's own, so other processes see them. All are held on one
 * connection apart from the session's transaction: they can then outlive it, and a session never blocks itself.
 *
 * <p>At one PostgreSQL a lock ends only with its session. So if that connection is lost, the session ends too.
 */
final class AdvisoryLocks {
    private static final long CANCEL_CHECK_MILLIS = 20;

    private final Federation federation;
    private final Runnable endSession;
    private final List<SessionState.AdvisoryLock> untilTransactionEnds = new ArrayList<>();
    private final List<SessionState.AdvisoryLock> untilReleased = new ArrayList<>();
    private @Nullable AdvisoryLockSession holder;

    AdvisoryLocks(Federation federation, Runnable endSession) {
        this.federation = federation;
        this.endSession = endSession;
    }

    /** The checkpoint ends a wait by throwing. */
    boolean take(SessionState.AdvisoryLock lock, boolean wait, Map<String, String> settings, Runnable checkpoint) {
        if (holder == null) {
            holder = site().openLockSession();
        }
        AdvisoryLockSession session = holder;
        AdvisoryLockQueries queries = queries();
        try {
            Supplier<Boolean> call = () -> session.lock(settings, queries.lock(lock, wait), queries.parameters(lock));
            boolean taken = wait
                    ? await(CompletableFuture.supplyAsync(call, SiteThreads::start), session, checkpoint)
                    : call.get();
            if (taken) {
                (lock.untilTransactionEnds() ? untilTransactionEnds : untilReleased).add(lock);
            }
            return taken;
        } catch (SqlError failure) {
            throw holdsAny() && failure.code().startsWith("08") ? lost(failure) : failure;
        } finally {
            giveBackIfUnused();
        }
    }

    /** Fails, and ends the session, if it no longer has the locks that it took. Costs a round trip while it has any. */
    void requireHeld() {
        try {
            if (holder != null) {
                holder.check();
            }
        } catch (SqlError failure) {
            throw lost(failure);
        }
    }

    private SqlError lost(SqlError cause) {
        untilTransactionEnds.clear();
        untilReleased.clear();
        giveBackIfUnused();
        endSession.run();
        return SqlState.CONNECTION_FAILURE.error(
                "the session's advisory locks have been lost, so it is ended: " + cause.getMessage(), cause);
    }

    boolean release(SessionState.AdvisoryLock lock) {
        boolean held = untilReleased.remove(lock);
        if (held) {
            unlock(lock).ifPresent(failure -> {
                throw lost(failure);
            });
        }
        return held;
    }

    /** Releases those that do not end with the transaction. */
    void releaseAll() {
        while (!untilReleased.isEmpty()) {
            unlockQuietly(untilReleased.remove(untilReleased.size() - 1));
        }
    }

    /** Stands for the transaction's locks so far. Before any it is 0. */
    int mark() {
        return untilTransactionEnds.size();
    }

    void releaseSince(int mark) {
        while (untilTransactionEnds.size() > mark) {
            unlockQuietly(untilTransactionEnds.remove(untilTransactionEnds.size() - 1));
        }
    }

    /** The work under this lock is over. If others are lost with it, the next statement says so. */
    private void unlockQuietly(SessionState.AdvisoryLock lock) {
        unlock(lock)
                .ifPresent(failure -> LoggerFactory.getLogger(AdvisoryLocks.class)
                        .warn("an advisory lock was lost before it was released", failure));
    }

    private Optional<SqlError> unlock(SessionState.AdvisoryLock lock) {
        try {
            AdvisoryLockQueries queries = queries();
            Objects.requireNonNull(holder).unlock(queries.unlock(lock), queries.parameters(lock));
            return Optional.empty();
        } catch (SqlError failure) {
            return Optional.of(failure);
        } finally {
            giveBackIfUnused();
        }
    }

    private boolean holdsAny() {
        return !untilTransactionEnds.isEmpty() || !untilReleased.isEmpty();
    }

    private void giveBackIfUnused() {
        if (holder != null && !holdsAny()) {
            holder.close();
            holder = null;
        }
    }

    private AdvisoryLockQueries queries() {
        return Connector.of(site()).metadata().advisoryLocks().orElseThrow();
    }

    private Site site() {
        String defaultSite = federation.layout().defaultSite();
        return federation.sites().all().stream()
                .filter(site -> Connector.of(site).metadata().advisoryLocks().isPresent())
                .min(Comparator.comparing(site -> !site.name().equals(defaultSite)))
                .orElseThrow(() -> SqlError.unsupported("an advisory lock in a federation with no PostgreSQL site"));
    }

    /** A lock that is granted just as the wait is cancelled still counts as taken, so that it is released later. */
    private static boolean await(CompletableFuture<Boolean> call, AdvisoryLockSession session, Runnable checkpoint) {
        SqlError reason = null;
        while (!call.handle((taken, failure) -> true)
                .completeOnTimeout(false, CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)
                .join()) {
            try {
                checkpoint.run();
            } catch (SqlError cancelled) {
                reason = cancelled;
                session.cancel();
            }
        }
        try {
            return call.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof SqlError error) {
                throw reason != null && error.is(SqlState.QUERY_CANCELED) ? reason : error;
            }
            throw failure;
        }
    }
}

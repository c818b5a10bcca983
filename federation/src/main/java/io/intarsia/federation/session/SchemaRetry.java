package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.xa.site.Site;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps a session's statements from being run, or refused, by a definition that has since been changed directly at the sites.
 *
 * <p>The catalog notices any change within its lease. A column's type cannot wait so long, and is confirmed by each request.
 * The rest of a table is confirmed at its first use after the session has paused: whoever alters a table and then uses it
 * has paused in between, whereas a session that runs flat out pays next to nothing.
 */
final class SchemaRetry {
    private static final long PAUSE_NANOS = Duration.ofMillis(1).toNanos();

    /**
     * Tables that are used without a pause are confirmed this often, by whichever session comes first. That keeps the
     * confirming statements prepared, and their code compiled, for the next pause.
     */
    private static final long PERIOD_NANOS = Duration.ofMillis(250).toNanos();

    /** A change is often made one site after the other, or in several steps. */
    private static final int MOST_REPEATS = 3;

    /** Failures after which all sites are read again: a name is unknown, or a table was busy when it was read. */
    private static final Set<String> NOT_KNOWN = Stream.of(
                    SqlState.UNDEFINED_TABLE,
                    SqlState.UNDEFINED_COLUMN,
                    SqlState.UNDEFINED_OBJECT,
                    SqlState.OBJECT_IN_USE)
            .map(SqlState::code)
            .collect(Collectors.toUnmodifiableSet());

    /** The classes of failures that may follow from a definition: of values, constraints, names, types and refusals. */
    private static final Set<String> SUSPECT_CLASSES = Set.of("0A", "22", "23", "42", "44", "55", "F0");

    private final Federation federation;
    private final SessionTransaction transaction;
    private final SessionFunctionState functions;
    private final BooleanSupplier mayAskAside;
    private long idleSince = System.nanoTime() - PAUSE_NANOS;
    private long resumedAt;
    private long periodStart;

    SchemaRetry(Federation federation, SessionTransaction transaction, SessionFunctionState functions) {
        this.federation = federation;
        this.transaction = transaction;
        this.functions = functions;
        this.mayAskAside = federation.extraRoundTrips()::tryAcquire;
    }

    /** To be called when the application hands the session a request. */
    void resume() {
        long now = System.nanoTime();
        periodStart = now - Math.floorMod(now, PERIOD_NANOS);
        if (now - idleSince >= PAUSE_NANOS) {
            resumedAt = now;
        }
    }

    /** To be called when the session has done some work. */
    void idle() {
        idleSince = System.nanoTime();
    }

    /** The guard for a run of a plan, after so many that have failed. */
    GuardedAttempt attempt(ExecutablePlan plan, int failures) {
        functions.beginAttempt(failures > 0);
        boolean nothingToLose = transaction.hasNothingToLose();
        long since = resumedAt - PAUSE_NANOS;
        return new GuardedAttempt(
                plan.schema().guards(),
                nothingToLose && periodStart - since > 0 ? periodStart : since,
                nothingToLose,
                mayAskAside);
    }

    /** Whether the failure may be due to the schema, and the transaction now has a newer one. */
    boolean hasNewerSchema(SchemaSnapshot used, SqlError failure) {
        if (used.guards().reportsChange(failure) || NOT_KNOWN.contains(failure.code())) {
            return transaction.refresh(used);
        }
        return isSuspect(failure) && transaction.recheck(used);
    }

    /** A site knows its own constraints and locks best. */
    private static boolean isSuspect(SqlError failure) {
        String kind = failure.code().substring(0, 2);
        return SUSPECT_CLASSES.contains(kind)
                && !failure.is(SqlState.LOCK_NOT_AVAILABLE)
                && !(kind.equals("23") && failure.getCause() instanceof SQLException);
    }

    /**
     * Whether a statement that has failed is to be planned and run again, for which this readies the transaction. It fails
     * with 40001 if the failure may be due to a change, and the attempt cannot be undone by itself.
     */
    boolean shouldRepeat(ExecutablePlan plan, GuardedAttempt attempt, SqlError failure, int earlierFailures) {
        boolean reported = plan.schema().guards().reportsChange(failure);
        boolean newer = hasNewerSchema(plan.schema(), failure);
        if (!newer && !reported) {
            return false;
        }
        if (!newer) {
            federation.sites().all().forEach(Site::forgetStatements);
        }
        if (earlierFailures < MOST_REPEATS && attempt.canBeUndone()) {
            transaction.startOverAtSites();
            return true;
        } else if (earlierFailures < MOST_REPEATS && attempt.leftNoTrace()) {
            return true;
        } else if (reported
                || (!attempt.hasCommitted()
                        && attempt.touchedChanged(transaction.schema().guards()))) {
            throw GuardedAttempt.outdated(failure);
        }
        return false;
    }
}

package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.isolation.PreparedBranchWait;
import io.intarsia.xa.isolation.SerializationTickets;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.isolation.StatementSnapshot;
import io.intarsia.xa.isolation.TransactionSnapshot;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * A transaction over any of the sites. It belongs to no thread. While a statement runs, several threads may use its
 * branches; everything else but {@link #cancel} is called by one thread at a time.
 */
public final class Transaction {
    private final Sites sites;
    private final TransactionOptions options;
    private final StatementCanceller cancellation;
    private final @Nullable SerializationTickets tickets;

    private final TransactionBranches branches;
    private final Deque<Integer> savepoints = new ArrayDeque<>(0);
    private final Map<Class<?>, Object> attachments = new ConcurrentHashMap<>();
    private int savepointsSet;
    private volatile Map<String, String> settings = Map.of();
    private volatile StatementSnapshot view = StatementSnapshot.NONE;
    private volatile boolean oneShortStatement;

    /** Null before the snapshot. */
    private volatile @Nullable TransactionSnapshot snapshot;

    private volatile boolean failed;
    private @Nullable SqlError beyondRepair;
    private volatile boolean ended;

    Transaction(Sites sites, TransactionOptions options) {
        this.sites = sites;
        this.options = options;
        this.cancellation = new StatementCanceller(this, sites.protocol().threads());
        this.branches = new TransactionBranches(this, sites, cancellation);
        this.tickets = options.isolation() == Isolation.SERIALIZABLE && !options.readOnly()
                ? new SerializationTickets()
                : null;
    }

    public TransactionOptions options() {
        return options;
    }

    /**
     * Gives the statement the view of the sites that the isolation level promises. If this fails with class 08 the
     * statement may be begun again on other copies.
     *
     * @param settings an immutable map of the session's PostgreSQL settings, such as TimeZone, that the sites must share
     */
    public StatementScope beginStatement(StatementFootprint footprint, Map<String, String> settings) {
        endStatement();
        requireRunning();
        this.settings = settings;
        touch(footprint);
        boolean needsTickets = tickets != null && !footprint.writes().isEmpty();
        oneShortStatement =
                options.autoCommit() && footprint.requests() == StatementFootprint.Requests.ONE_SHORT && !needsTickets;
        if (oneShortStatement) {
            return StatementSnapshot.NONE;
        }
        if (options.isolation() != Isolation.READ_COMMITTED) {
            TransactionSnapshot taken = snapshot;
            if (taken == null) {
                taken = TransactionSnapshot.take(this, sites.all(), footprint, Optional.ofNullable(tickets));
                snapshot = taken;
            }
            if (sites.settings().consistentReads()) {
                taken.admit(footprint);
            }
        } else if (sites.settings().consistentReads()
                && footprint.requests() != StatementFootprint.Requests.ONE_SHORT) {
            view = StatementSnapshot.of(this, footprint);
            oneShortStatement = view.opensWithQueries();
        } else {
            oneShortStatement = isShortReads(footprint);
        }
        return view;
    }

    /** Whether the statement is all of the transaction, and needs no transaction at any site. */
    public boolean isShortReads(StatementFootprint footprint) {
        return options.autoCommit()
                && !options.readOnly()
                && footprint.requests() == StatementFootprint.Requests.SHORT_PER_SITE
                && footprint.writes().isEmpty();
    }

    private void endStatement() {
        cancellation.clear();
        view.abandon();
        view = StatementSnapshot.NONE;
    }

    /** Adds copies that the running statement turns out to touch, as by a cascade. Only SERIALIZABLE needs to know. */
    public void touch(StatementFootprint more) {
        if (tickets != null) {
            tickets.note(more);
        }
    }

    /**
     * Runs plain reads in the midst of a statement, once every transaction that has committed anywhere has committed at
     * these sites too. At READ COMMITTED the reads also see one state of the sites, whose commits wait meanwhile.
     */
    public <T extends @Nullable Object> T readAfresh(Collection<String> siteNames, Supplier<T> reads) {
        view.close();
        try (StatementSnapshot fresh = StatementSnapshot.holding(this, branches.at(siteNames))) {
            if (options.isolation() != Isolation.READ_COMMITTED) {
                fresh.close();
            }
            view = fresh;
            return reads.get();
        }
    }

    /**
     * Returns once every transaction that has committed anywhere has committed at these sites too. A lock ends when its own
     * site commits, so call this between taking a lock and looking elsewhere for what its last holder wrote.
     */
    public void awaitCommitsUnderWay(Collection<String> siteNames) {
        List<TransactionBranch> all = branches.at(siteNames);
        if (all.stream().allMatch(TransactionBranch::seesPreparedBranches)) {
            branches.forEach(all, branch -> PreparedBranchWait.await(this, branch));
        } else {
            readAfresh(siteNames, () -> true);
        }
    }

    /** State of the layers above that lasts as long as the transaction. */
    public <T> T attachment(Class<T> type, Supplier<T> initial) {
        return type.cast(attachments.computeIfAbsent(type, same -> initial.get()));
    }

    /** False if the running statement reads one state of some sites, and this is not among them. */
    public boolean isInView(String site) {
        if (view.opensWithQueries()) {
            return false;
        }
        TransactionSnapshot taken = snapshot;
        List<TransactionBranch> covered = taken == null ? view.covered() : taken.branches();
        return covered.isEmpty()
                || covered.stream().anyMatch(branch -> branch.site().name().equals(site));
    }

    /** Whether the transaction holds a connection to the site. */
    public boolean uses(String site) {
        TransactionBranch branch = branches.find(site);
        return branch != null && branch.activity().isAttached();
    }

    /** The transaction's work at a site, enlisted on first use. */
    public TransactionBranch branch(String site) {
        return branches.at(site);
    }

    /** Sets a savepoint, which costs nothing at a site until that site is next used. */
    public int savepoint() {
        requireUsable();
        oneShortStatement = false;
        savepoints.push(++savepointsSet);
        return savepointsSet;
    }

    /** Undoes the work since the savepoint, which stays; later ones go. */
    public void rollbackTo(int savepoint) {
        branches.stopRunning();
        dropSavepointsAfter(savepoint);
        endStatement();
        failed = true;
        if (beyondRepair != null) {
            throw beyondRepair;
        }
        branches.all().forEach(branch -> branch.rollbackTo(savepoint));
        failed = false;
    }

    /** Forgets the savepoint and all later ones. */
    public void release(int savepoint) {
        requireUsable();
        dropSavepointsAfter(savepoint);
        savepoints.pop();
        branches.all()
                .forEach(branch ->
                        branch.inTurn(() -> branch.enlistment().releaseSavepoint(savepoint, latestSavepoint())));
    }

    private void dropSavepointsAfter(int savepoint) {
        if (ended || !savepoints.contains(savepoint)) {
            throw SqlState.INVALID_SAVEPOINT_SPECIFICATION.error("the savepoint does not exist");
        }
        savepoints.removeIf(later -> later > savepoint);
    }

    /**
     * To be called when a statement has failed. As PostgreSQL does, it undoes at once the work since the last savepoint,
     * or all work, so that the locks are free. Only a rollback, whole or to a savepoint, can follow.
     */
    public void fail() {
        if (ended) {
            return;
        }
        failed = true;
        try {
            if (savepoints.isEmpty()) {
                releaseBranches();
            } else {
                rollbackTo(latestSavepoint());
            }
        } catch (SqlError lost) {
            // No savepoint can bring back a site's lost work; rolling back to one will say so.
            beyondRepair = lost;
            releaseBranches();
        }
        // Rolling back to the savepoint has cleared it.
        failed = true;
    }

    /** Ends the transaction whatever happens: 08007 if the outcome is unknown; after any other error it is rolled back. */
    public void commit() {
        requireNotEnded();
        boolean interrupted = Thread.interrupted();
        try {
            if (hasCommittedItself()) {
                sites.outcomes().committed(branches.all().get(0).enlistment().hasCommitted() ? 1 : 0);
            } else {
                complete().commit();
            }
        } catch (SqlError failure) {
            if (!failure.is(SqlState.TRANSACTION_RESOLUTION_UNKNOWN)) {
                sites.outcomes().rolledBack();
            }
            throw failure;
        } finally {
            end();
            restore(interrupted);
        }
    }

    /** An interrupt is put aside meanwhile: an embedded site would swallow it, or lose its file to it. */
    private static void restore(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    boolean hasSeveralBranches() {
        return branches.all().size() > 1;
    }

    /** Several branches are in auto-commit mode only if all of them read. */
    private boolean hasCommittedItself() {
        boolean all = !failed && !branches.all().isEmpty();
        for (TransactionBranch branch : branches.all()) {
            all &= branch.enlistment().isAutoCommitted();
        }
        return all;
    }

    /**
     * Prepares the transaction for an outside manager, which ends it through {@link Sites#finish}. False if it only read,
     * and has therefore ended. After an error it is rolled back.
     */
    public boolean prepare(Xid xid) {
        requireNotEnded();
        boolean prepared = false;
        boolean interrupted = Thread.interrupted();
        try {
            prepared = complete().prepare(xid, this::end);
            return prepared;
        } finally {
            if (!prepared) {
                end();
            }
            restore(interrupted);
        }
    }

    private CommitPreparation complete() {
        branches.stopRunning();
        endStatement();
        requireUsable();
        CommitPreparation completion = new CommitPreparation(branches, sites);
        if (tickets != null && completion.hasWriter()) {
            tickets.take(this);
        }
        markEnded();
        return completion;
    }

    /** Never fails, and does nothing if the transaction has ended. */
    public void rollback() {
        if (!ended) {
            sites.outcomes().rolledBack();
            boolean interrupted = Thread.interrupted();
            end();
            restore(interrupted);
        }
    }

    /** From here on nothing is cancelled: a commit must not be. */
    private void markEnded() {
        synchronized (cancellation) {
            ended = true;
            cancellation.clear();
        }
    }

    private void end() {
        if (!ended) {
            branches.stopRunning();
            markEnded();
        }
        endStatement();
        branches.close();
    }

    private void releaseBranches() {
        branches.stopRunning();
        endStatement();
        branches.release();
    }

    /** From any thread: stops the running statement at all sites, where it fails with {@code reason}. */
    public void cancel(SqlError reason) {
        var unused = cancellation.abort(reason);
    }

    public void requireRunning() {
        SqlError reason = cancellation.reason();
        if (reason != null) {
            throw reason;
        }
        requireUsable();
    }

    private void requireNotEnded() {
        if (ended) {
            throw SqlState.NO_ACTIVE_SQL_TRANSACTION.error("the transaction has ended");
        }
    }

    private void requireUsable() {
        requireNotEnded();
        if (failed) {
            throw SqlState.IN_FAILED_SQL_TRANSACTION.error(
                    "current transaction is aborted, commands ignored until end of transaction block");
        }
    }

    /** A site's answer to being cancelled says less than the reason for it. */
    SqlError explain(SqlError fromSite) {
        SqlError reason = cancellation.reason();
        return reason != null ? reason : fromSite;
    }

    void beforeUse(StatementIntent intent) {
        view.beforeUse(intent);
    }

    StatementSnapshot view() {
        return view;
    }

    public TransactionBranches branches() {
        return branches;
    }

    Map<String, String> settings() {
        return settings;
    }

    boolean isOneShortStatement() {
        return oneShortStatement;
    }

    /** Whether a branch's snapshot is part of what it has to lose. */
    boolean keepsSnapshots() {
        return options.isolation() != Isolation.READ_COMMITTED
                || (options.autoCommit() && view != StatementSnapshot.NONE);
    }

    /** Zero if there is none. */
    int latestSavepoint() {
        return savepoints.isEmpty() ? 0 : savepoints.getFirst();
    }

    public Duration commitTimeout() {
        return sites.settings().commitTimeout();
    }

    boolean hasEnded() {
        return ended;
    }
}

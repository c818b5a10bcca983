package io.intarsia.xa.transaction;

import io.intarsia.error.SqlState;
import io.intarsia.xa.deadlock.DeadlockCandidate;
import io.intarsia.xa.pool.SiteEndpoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A transaction's branches, in the order of their sites' names, which is the order of all locking here. */
public final class TransactionBranches {
    private static final Comparator<TransactionBranch> BY_NAME =
            Comparator.comparing(branch -> branch.site().name());

    private final Transaction transaction;
    private final Sites sites;
    private final DeadlockCandidate suspect;

    /** Replaced, never changed. */
    private volatile List<TransactionBranch> all = List.of();

    TransactionBranches(Transaction transaction, Sites sites, DeadlockCandidate suspect) {
        this.transaction = transaction;
        this.sites = sites;
        this.suspect = suspect;
    }

    List<TransactionBranch> all() {
        return all;
    }

    /** Those that hold a connection. */
    List<TransactionBranch> attached() {
        List<TransactionBranch> attached = new ArrayList<>(all);
        attached.removeIf(branch -> !branch.activity().isAttached());
        return attached;
    }

    @Nullable
    TransactionBranch find(String site) {
        for (TransactionBranch branch : all) {
            if (branch.site().name().equals(site)) {
                return branch;
            }
        }
        return null;
    }

    TransactionBranch at(String site) {
        TransactionBranch known = find(site);
        return known != null ? known : enlist(site);
    }

    /** In order, each once. */
    public List<TransactionBranch> at(Collection<String> siteNames) {
        List<TransactionBranch> found = new ArrayList<>();
        new TreeSet<>(siteNames).forEach(site -> found.add(at(site)));
        return found;
    }

    private synchronized TransactionBranch enlist(String site) {
        TransactionBranch branch = find(site);
        if (branch == null) {
            branch = new TransactionBranch(transaction, sites.site(site));
            all = all.isEmpty() ? List.of(branch) : with(branch);
            if (all.size() == 2 && !transaction.hasEnded()) {
                sites.deadlocks().watch(suspect);
            }
        }
        return branch;
    }

    private List<TransactionBranch> with(TransactionBranch branch) {
        List<TransactionBranch> more = new ArrayList<>(all);
        more.add(branch);
        more.sort(BY_NAME);
        return List.copyOf(more);
    }

    public static boolean areWorthThreads(List<TransactionBranch> branches) {
        List<SiteEndpoint> sites = new ArrayList<>(branches.size());
        branches.forEach(branch -> sites.add(branch.site().endpoint()));
        return SiteEndpoint.areWorthThreads(sites);
    }

    /**
     * Connects many or distant branches at once, since a pool may have to open or check a connection. Waiting for room in
     * the pools is safe only in their order, so whoever is ahead of a full one gives its connection back.
     */
    public void connect(List<TransactionBranch> branches) {
        if (areWorthThreads(branches)) {
            List<TransactionBranch> fresh = new ArrayList<>(branches);
            fresh.removeIf(branch -> branch.activity().isAttached());
            sites.protocol().threads().forAll(fresh, branch -> branch.inTurn(branch.enlistment()::tryConnect));
            fresh.stream().dropWhile(branch -> branch.activity().isAttached()).forEach(TransactionBranch::release);
        }
        branches.forEach(branch -> branch.inTurn(branch.enlistment()::connect));
    }

    /** For work of one short round trip at each. */
    public void forEach(List<TransactionBranch> branches, Consumer<TransactionBranch> work) {
        if (branches.size() > 1 && areWorthThreads(branches)) {
            sites.protocol().threads().forAll(branches, work);
        } else {
            branches.forEach(work);
        }
    }

    /** Other threads may still be at their sites for a statement that has failed or been given up. */
    void stopRunning() {
        for (TransactionBranch branch : all) {
            if (branch.activity().isRunning()) {
                transaction.cancel(SqlState.QUERY_CANCELED.error("the statement has been given up"));
                branch.inTurn(() -> {});
            }
        }
    }

    void release() {
        for (TransactionBranch branch : all) {
            branch.release();
        }
    }

    void close() {
        release();
        if (all.size() > 1) {
            sites.deadlocks().forget(suspect);
        }
    }
}

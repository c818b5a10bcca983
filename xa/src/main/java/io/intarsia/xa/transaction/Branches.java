package io.intarsia.xa.transaction;

import io.intarsia.error.SqlState;
import io.intarsia.xa.deadlock.Suspect;
import io.intarsia.xa.pool.Endpoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A transaction's branches, in the order of their sites' names, which is the order of all locking here. */
public final class Branches {
    private static final Comparator<Branch> BY_NAME =
            Comparator.comparing(branch -> branch.site().name());

    private final Transaction transaction;
    private final Sites sites;
    private final Suspect suspect;

    /** Replaced, never changed. */
    private volatile List<Branch> all = List.of();

    Branches(Transaction transaction, Sites sites, Suspect suspect) {
        this.transaction = transaction;
        this.sites = sites;
        this.suspect = suspect;
    }

    List<Branch> all() {
        return all;
    }

    /** Those that hold a connection. */
    List<Branch> attached() {
        List<Branch> attached = new ArrayList<>(all);
        attached.removeIf(branch -> !branch.activity().isAttached());
        return attached;
    }

    @Nullable
    Branch find(String site) {
        for (Branch branch : all) {
            if (branch.site().name().equals(site)) {
                return branch;
            }
        }
        return null;
    }

    Branch at(String site) {
        Branch known = find(site);
        return known != null ? known : enlist(site);
    }

    /** In order, each once. */
    public List<Branch> at(Collection<String> siteNames) {
        List<Branch> found = new ArrayList<>();
        new TreeSet<>(siteNames).forEach(site -> found.add(at(site)));
        return found;
    }

    private synchronized Branch enlist(String site) {
        Branch branch = find(site);
        if (branch == null) {
            branch = new Branch(transaction, sites.site(site));
            all = all.isEmpty() ? List.of(branch) : with(branch);
            if (all.size() == 2 && !transaction.hasEnded()) {
                sites.deadlocks().watch(suspect);
            }
        }
        return branch;
    }

    private List<Branch> with(Branch branch) {
        List<Branch> more = new ArrayList<>(all);
        more.add(branch);
        more.sort(BY_NAME);
        return List.copyOf(more);
    }

    public static boolean areWorthThreads(List<Branch> branches) {
        List<Endpoint> sites = new ArrayList<>(branches.size());
        branches.forEach(branch -> sites.add(branch.site().endpoint()));
        return Endpoint.areWorthThreads(sites);
    }

    /**
     * Connects many or distant branches at once, since a pool may have to open or check a connection. Waiting for room in
     * the pools is safe only in their order, so whoever is ahead of a full one gives its connection back.
     */
    public void connect(List<Branch> branches) {
        if (areWorthThreads(branches)) {
            List<Branch> fresh = new ArrayList<>(branches);
            fresh.removeIf(branch -> branch.activity().isAttached());
            sites.protocol().threads().forAll(fresh, branch -> branch.inTurn(branch.enlistment()::tryConnect));
            fresh.stream().dropWhile(branch -> branch.activity().isAttached()).forEach(Branch::release);
        }
        branches.forEach(branch -> branch.inTurn(branch.enlistment()::connect));
    }

    /** For work of one short round trip at each. */
    public void forEach(List<Branch> branches, Consumer<Branch> work) {
        if (branches.size() > 1 && areWorthThreads(branches)) {
            sites.protocol().threads().forAll(branches, work);
        } else {
            branches.forEach(work);
        }
    }

    /** Other threads may still be at their sites for a statement that has failed or been given up. */
    void stopRunning() {
        for (Branch branch : all) {
            if (branch.activity().isRunning()) {
                transaction.cancel(SqlState.QUERY_CANCELED.error("the statement has been given up"));
                branch.inTurn(() -> {});
            }
        }
    }

    void release() {
        for (Branch branch : all) {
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

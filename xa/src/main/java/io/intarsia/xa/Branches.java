package io.intarsia.xa;

import io.intarsia.error.SqlState;
import io.intarsia.xa.deadlock.Suspect;
import io.intarsia.xa.pool.Endpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A transaction's branches, in the order of their sites' names, which is the order of all locking here. */
final class Branches {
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
        return all.stream().filter(branch -> branch.activity().isAttached()).toList();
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
    List<Branch> at(Stream<String> siteNames) {
        return siteNames.distinct().sorted().map(this::at).toList();
    }

    private synchronized Branch enlist(String site) {
        Branch branch = find(site);
        if (branch == null) {
            branch = new Branch(transaction, sites.site(site));
            List<Branch> more = new ArrayList<>(all);
            more.add(branch);
            more.sort(Comparator.comparing(each -> each.site().name()));
            all = more;
            if (more.size() == 2 && !transaction.hasEnded()) {
                sites.deadlocks().watch(suspect);
            }
        }
        return branch;
    }

    static boolean areWorthThreads(List<Branch> branches) {
        return Endpoint.areWorthThreads(
                branches.stream().map(branch -> branch.site().endpoint()).toList());
    }

    /** For work of one short round trip at each. */
    void forEach(List<Branch> branches, Consumer<Branch> work) {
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
        all.forEach(Branch::release);
    }

    void close() {
        release();
        if (all.size() > 1) {
            sites.deadlocks().forget(suspect);
        }
    }
}

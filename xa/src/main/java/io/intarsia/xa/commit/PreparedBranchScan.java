package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.xa.pool.FederationThreads;
import io.intarsia.xa.pool.SiteEndpoint;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * What all sites list as prepared.
 *
 * @param failures why the sites that did not answer, or not for good, did not
 */
public record PreparedBranchScan(List<PreparedBranch> branches, List<SqlError> failures) {
    /** Asks the sites at once. With {@code skipDown} it does not wait for those that are known to be down. */
    public static PreparedBranchScan take(List<SiteEndpoint> sites, FederationThreads threads, boolean skipDown) {
        Queue<PreparedBranch> branches = new ConcurrentLinkedQueue<>();
        Queue<SqlError> failures = new ConcurrentLinkedQueue<>();
        threads.forAll(sites, site -> {
            try {
                if (skipDown) {
                    site.requireUsable();
                }
                site.control(link -> {
                    XaCalls.recover(link.xaResource()).forEach(xid -> branches.add(new PreparedBranch(site, xid)));
                    // A branch that is not listed must not come back after a crash or a fail-over, by when its
                    // decision may be forgotten.
                    link.makeAllDurable();
                    return true;
                });
            } catch (SqlError failure) {
                failures.add(failure);
            }
        });
        return new PreparedBranchScan(List.copyOf(branches), List.copyOf(failures));
    }

    public void requireComplete() {
        if (!isComplete()) {
            throw failures.get(0);
        }
    }

    public boolean isComplete() {
        return failures.isEmpty();
    }

    List<PreparedBranch> ofLog(String log) {
        return branches.stream()
                .filter(branch ->
                        branch.transaction().filter(id -> id.log().equals(log)).isPresent())
                .toList();
    }
}

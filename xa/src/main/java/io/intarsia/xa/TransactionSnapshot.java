package io.intarsia.xa;

import io.intarsia.error.SqlError;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one state of the federation that a transaction above READ COMMITTED sees, taken at its first statement. */
final class TransactionSnapshot {
    private TransactionSnapshot() {}

    /** Returns the branches that are in it. A later statement may touch any site, so a longer transaction takes all that are up. */
    static List<Branch> take(Transaction transaction, List<Site> sites, Footprint first, Optional<Tickets> tickets) {
        Set<String> needed = Stream.concat(first.reads().stream(), first.writes().stream())
                .map(Footprint.Copy::site)
                .collect(Collectors.toSet());
        Predicate<Site> wanted =
                site -> needed.contains(site.name()) || (!transaction.options().autoCommit() && site.isUp());
        while (true) {
            List<Site> chosen = sites.stream().filter(wanted).toList();
            try {
                tickets.ifPresent(present -> chosen.forEach(present::beforeSnapshot));
                List<Branch> branches = transaction
                        .branches()
                        .at(chosen.stream().map(Site::name).toList());
                new ConsistentCut(transaction, branches, Set.copyOf(branches), false)
                        .take()
                        .close();
                return branches;
            } catch (SqlError failure) {
                // Otherwise a site that is not needed has just been found to be down.
                if (chosen.stream().allMatch(wanted)) {
                    throw failure;
                }
            }
        }
    }
}

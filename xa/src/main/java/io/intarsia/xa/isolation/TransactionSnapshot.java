package io.intarsia.xa.isolation;

import io.intarsia.error.SqlError;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one state of the federation that a transaction above READ COMMITTED sees, taken at its first statement. */
public final class TransactionSnapshot {
    private final List<TransactionBranch> branches;
    private final Set<String> standbys;
    private final Set<String> read = new HashSet<>();

    private TransactionSnapshot(List<TransactionBranch> branches, Set<String> standbys) {
        this.branches = branches;
        this.standbys = standbys;
    }

    /** A later statement may touch any site, so a longer transaction takes all that are up. */
    public static TransactionSnapshot take(
            Transaction transaction,
            List<Site> sites,
            StatementFootprint first,
            Optional<SerializationTickets> tickets) {
        Set<String> needed = Stream.concat(first.reads().stream(), first.writes().stream())
                .map(StatementFootprint.Copy::site)
                .collect(Collectors.toSet());
        Predicate<Site> wanted =
                site -> needed.contains(site.name()) || (!transaction.options().autoCommit() && site.isUp());
        while (true) {
            List<Site> chosen = sites.stream().filter(wanted).toList();
            try {
                tickets.ifPresent(present -> chosen.forEach(present::beforeSnapshot));
                List<TransactionBranch> branches = transaction
                        .branches()
                        .at(chosen.stream().map(Site::name).toList());
                ConsistentCut cut = new ConsistentCut(transaction, branches, Set.copyOf(branches), false);
                return new TransactionSnapshot(branches, cut.takeBesideStandbys());
            } catch (SqlError failure) {
                // Otherwise a site that is not needed has just been found to be down.
                if (chosen.stream().allMatch(wanted)) {
                    throw failure;
                }
            }
        }
    }

    public List<TransactionBranch> branches() {
        return branches;
    }

    /** A standby's snapshot is one state of that site, but of no other with it. */
    public void admit(StatementFootprint statement) {
        if (standbys.isEmpty()) {
            return;
        }
        Set<String> sites = new HashSet<>(read);
        statement.reads().forEach(copy -> sites.add(copy.site()));
        Optional<String> standby = sites.stream().filter(standbys::contains).findFirst();
        if (sites.size() > 1 && standby.isPresent()) {
            throw ConsistentCut.atStandby(standby.get());
        }
        read.addAll(sites);
    }
}

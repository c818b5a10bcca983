package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.ConnectionBoundBranches;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finishes prepared branches whose connections are gone. Any number of processes may try the same branch at once. */
public final class OrphanBranchResolver {
    private static final Logger LOGGER = LoggerFactory.getLogger(OrphanBranchResolver.class);

    private OrphanBranchResolver() {}

    /** Tries all, and then throws the first failure. */
    public static void finishAll(List<PreparedBranch> branches, boolean commit) {
        List<SqlError> failures = finish(branches, branch -> commit);
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    /** Tries all, and returns what went wrong. */
    static List<SqlError> finish(List<PreparedBranch> branches, Predicate<PreparedBranch> commit) {
        List<SqlError> failures = new ArrayList<>();
        branches.stream().collect(Collectors.groupingBy(PreparedBranch::site)).forEach((site, atSite) -> {
            try {
                finishAt(site, atSite, commit);
            } catch (SqlError failure) {
                failures.add(failure);
            }
        });
        return failures;
    }

    private static void finishAt(SiteEndpoint site, List<PreparedBranch> branches, Predicate<PreparedBranch> commit) {
        // A scan also lists transactions that were about to finish by themselves, and no reopening is due for those.
        Set<BranchXid> left = Set.copyOf(site.control(link -> XaCalls.recover(link.xaResource())));
        List<PreparedBranch> afterReopening = new ArrayList<>();
        for (PreparedBranch branch :
                branches.stream().filter(each -> left.contains(each.xid())).toList()) {

            if (!commit.test(branch) && site.control(link -> needsReopening(link, branch))) {
                afterReopening.add(branch);
            } else {
                finishOne(branch, commit.test(branch));
            }
        }
        if (!afterReopening.isEmpty()) {
            reopen(site, afterReopening.get(0));
            afterReopening.forEach(branch -> finishOne(branch, false));
        }
    }

    private static boolean needsReopening(SiteConnection link, PreparedBranch branch) throws SQLException {
        TransactionId owner = branch.transaction().orElse(ExternalTransactions.OWNER);
        Optional<ConnectionBoundBranches> bound = link.boundBranches();
        return bound.isPresent() && bound.get().needsReopening(owner.log(), owner.number());
    }

    private static void finishOne(PreparedBranch branch, boolean commit) {
        if (branch.site().control(link -> XaCalls.finish(link.xaResource(), branch.xid(), commit))) {
            LOGGER.info(
                    "Branch {} is {} at site {}",
                    branch.xid(),
                    commit ? "committed" : "rolled back",
                    branch.site().name());
        }
    }

    private static void reopen(SiteEndpoint site, PreparedBranch branch) {
        int others = site.layout().reopen() ? 0 : site.otherSessions();
        if (others > 0) {
            throw stuck(
                    branch,
                    others + " sessions of other programs are using it. Stop them for a moment, or run SHUTDOWN"
                            + " on the database, or set `reopen: true` for the site");
        }
        try (SiteConnection link = site.connect()) {
            if (!link.boundBranches().orElseThrow().reopen()) {
                throw stuck(
                        branch,
                        "it is in memory and would lose its data. Commit the branch by hand and undo its changes");
            }
        } catch (SQLException failure) {
            throw site.errors().translate(failure);
        } finally {
            site.renewConnections();
        }
    }

    private static SqlError stuck(PreparedBranch branch, String why) {
        return SqlState.OBJECT_IN_USE.error(
                "branch %s stays in doubt at site %s: %s can roll it back only once the database has been closed and reopened, and %s"
                        .formatted(
                                branch.xid(),
                                branch.site().name(),
                                branch.site().productName(),
                                why));
    }
}

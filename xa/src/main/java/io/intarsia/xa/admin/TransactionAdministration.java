package io.intarsia.xa.admin;

import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.OrphanBranchResolver;
import io.intarsia.xa.commit.PreparedBranch;
import io.intarsia.xa.commit.PreparedBranchScan;
import io.intarsia.xa.commit.TransactionId;
import io.intarsia.xa.connection.ConfiguredTables;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.XaConnector;
import io.intarsia.xa.log.HeuristicOutcome;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What an operator can ask and do. Unlike {@link Sites}, it recovers nothing by itself. */
public final class TransactionAdministration implements AutoCloseable {
    /**
     * The transactions that need attention.
     *
     * @param unreachable why the sites that could not be asked could not
     */
    public record Report(List<InDoubtBranch> branches, List<HeuristicOutcome> heuristics, List<SqlError> unreachable) {}

    private final Sites sites;

    private TransactionAdministration(Sites sites) {
        this.sites = sites;
    }

    public static TransactionAdministration open(Layout layout, Credentials credentials) {
        return new TransactionAdministration(Sites.withoutRecovery(layout, credentials));
    }

    /** The statements that create the transactions' own tables, for a site at which the application may not. */
    public static List<String> definitions(SiteLayout site, boolean logSite) {
        return definitions(site, logSite, false, List.of());
    }

    /** The statements that create all the tables that the driver needs at the site, with rights that follow the data's. */
    public static List<String> definitions(Layout layout, SiteLayout site) {
        return definitions(
                site,
                layout.transactions().logSite().equals(Optional.of(site.name())),
                layout.defaultSite().equals(site.name()),
                ConfiguredTables.of(layout, site.name()).schemas());
    }

    private static List<String> definitions(
            SiteLayout site, boolean logSite, boolean defaultSite, List<String> schemas) {
        List<InternalTable> tables = InternalTable.COMMON.stream()
                .filter(table -> table != InternalTable.LOGS || logSite)
                .filter(table -> table != InternalTable.COUNTERS || defaultSite)
                .toList();
        return XaConnector.of(site).definitions(tables, schemas);
    }

    /** Why the site is unreachable, unable to prepare or not durable, each with its remedy. Empty if all is well. */
    public List<String> findings(String site) {
        try {
            if (sites.settings().logSite().equals(Optional.of(site))) {
                sites.site(site).endpoint().control(link -> {
                    link.requirePrimary("it cannot be the log-site");
                    return true;
                });
            }
            return sites.site(site)
                    .endpoint()
                    .control(link -> Stream.concat(
                                    link.obstacle().stream(), link.monitor().durabilityFindings().stream())
                            .toList());
        } catch (SqlError failure) {
            return List.of(failure.getMessage());
        }
    }

    /** What the operator should know of a site that has no fault. Empty if it cannot be reached, which is a finding. */
    public List<String> cautions(String site) {
        SiteEndpoint endpoint = sites.site(site).endpoint();
        try {
            return endpoint.control(link -> link.monitor().cautions());
        } catch (SqlError unreachable) {
            return List.of();
        }
    }

    /**
     * The sites at which another process is attached, with the number of its connections. Where sessions bear
     * no names, every other counts. Fails unless all sites answer.
     */
    public Map<String, Integer> attached() {
        Map<String, Integer> connections = new LinkedHashMap<>();
        sites.endpoints().forEach(site -> connections.put(site.name(), site.otherSessions()));
        connections.values().removeIf(count -> count == 0);
        return connections;
    }

    public Report transactions() {
        PreparedBranchScan scan = scan();
        List<InDoubtBranch> branches = scan.branches().stream()
                .flatMap(branch -> idOf(branch).map(id -> describe(id, branch)).stream())
                .sorted(Comparator.comparing(InDoubtBranch::transaction).thenComparing(InDoubtBranch::site))
                .toList();
        return new Report(branches, sites.logs().heuristics(), scan.failures());
    }

    /**
     * Ends a transaction's branches by hand. Unless that is just what its log says, the decision is first recorded as a
     * heuristic, and returned; recovery then follows it at the sites that are down now.
     *
     * @param force needed to go against the log, or to forestall a living process
     */
    public Optional<HeuristicOutcome> decide(String transaction, boolean commit, boolean force) {
        PreparedBranchScan scan = scan();
        List<PreparedBranch> branches = scan.branches().stream()
                .filter(branch -> idOf(branch).filter(transaction::equals).isPresent())
                .toList();
        if (branches.isEmpty()) {
            scan.requireComplete();
            throw SqlState.UNDEFINED_OBJECT.error("no site has a branch of transaction " + transaction + " in doubt");
        }
        InDoubtBranch.Logged logged = logged(branches.get(0));
        Optional<HeuristicOutcome> heuristic = Optional.empty();
        if (logged != (commit ? InDoubtBranch.Logged.COMMIT : InDoubtBranch.Logged.ROLLBACK)) {
            heuristic = Optional.of(heuristic(transaction, commit, logged, force));
            sites.logs().record(heuristic.get());
        }
        OrphanBranchResolver.finishAll(branches, commit);
        scan.requireComplete();
        return heuristic;
    }

    private static HeuristicOutcome heuristic(
            String transaction, boolean commit, InDoubtBranch.Logged logged, boolean force) {
        String circumstance = switch (logged) {
            case COMMIT -> "its log says commit";
            case ROLLBACK -> "its log says rollback";
            case UNDECIDED -> "its process is still running";
            case NO_LOG -> "its log is not here";
            case DAMAGED_LOG -> "its log is damaged";
            case OUTSIDE_MANAGER -> "an outside manager decides it";
        };
        boolean contradicts = EnumSet.of(
                        InDoubtBranch.Logged.COMMIT, InDoubtBranch.Logged.ROLLBACK, InDoubtBranch.Logged.UNDECIDED)
                .contains(logged);
        if (contradicts && !force) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                    "transaction %s may end up applied at some sites only, since %s; use --force to decide it all the same"
                            .formatted(transaction, circumstance));
        }
        return new HeuristicOutcome(
                transaction,
                Optional.of(commit),
                Instant.now(),
                (commit ? "committed" : "rolled back") + " by an operator while " + circumstance);
    }

    /** Removes the record of a heuristic outcome. */
    public void forget(String transaction) {
        sites.logs()
                .forget(sites.logs()
                        .heuristic(transaction)
                        .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error(
                                "no heuristic outcome is recorded for transaction " + transaction)));
    }

    private PreparedBranchScan scan() {
        return PreparedBranchScan.take(sites.endpoints(), sites.protocol().threads(), false);
    }

    private Optional<String> idOf(PreparedBranch branch) {
        return branch.transaction().or(() -> sites.outside().idOf(branch)).map(TransactionId::toString);
    }

    private InDoubtBranch describe(String id, PreparedBranch branch) {
        return new InDoubtBranch(
                id,
                branch.site().name(),
                branch.xid().since().map(since -> Duration.between(since, Instant.now())),
                logged(branch));
    }

    private InDoubtBranch.Logged logged(PreparedBranch branch) {
        return branch.transaction().map(this::logged).orElse(InDoubtBranch.Logged.OUTSIDE_MANAGER);
    }

    private InDoubtBranch.Logged logged(TransactionId id) {
        // Before reading: only what is read after the process has ended is final.
        InDoubtBranch.Logged unlisted =
                sites.logs().isHeld(id.log()) ? InDoubtBranch.Logged.UNDECIDED : InDoubtBranch.Logged.ROLLBACK;
        try {
            return sites.logs()
                    .read(id.log())
                    .map(content -> content.committed().contains(id.number()) ? InDoubtBranch.Logged.COMMIT : unlisted)
                    .orElse(InDoubtBranch.Logged.NO_LOG);
        } catch (SqlError failure) {
            if (!failure.is(SqlState.DATA_CORRUPTED)) {
                throw failure;
            }
            return InDoubtBranch.Logged.DAMAGED_LOG;
        }
    }

    @Override
    public void close() {
        sites.close();
    }
}

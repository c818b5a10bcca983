package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.log.DecisionLog;
import io.intarsia.xa.log.DecisionLogs;
import io.intarsia.xa.log.LogContent;
import io.intarsia.xa.pool.FederationThreads;
import io.intarsia.xa.pool.SiteEndpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Settles the branches that this process has lost sight of, and those of processes that have ended: it commits what
 * their log lists and rolls back the rest. It leaves alone every branch whose log is held by another, is damaged, or
 * is not here.
 */
public final class Recovery {
    private static final Logger LOGGER = LoggerFactory.getLogger(Recovery.class);
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration START_UP_WAIT = Duration.ofSeconds(5);

    /** A prepare that was on its way when its sender gave up can still arrive. So a log is watched for this long. */
    private static final Duration WATCH = Duration.ofMinutes(10);

    private static final Duration WATCH_PAUSE = Duration.ofSeconds(3);

    private final List<SiteEndpoint> sites;
    private final DecisionLogs logs;
    private final CommitCoordinator coordinator;
    private final FederationThreads threads;
    private final CountDownLatch firstPass = new CountDownLatch(1);
    private Set<String> reported = Set.of();
    private long incidentsSettled;
    private Instant watchOwnUntil = Instant.MIN;
    private Instant lastScan = Instant.MIN;
    private volatile int inDoubt;
    private volatile boolean stopped;

    public Recovery(
            List<SiteEndpoint> sites, DecisionLogs logs, CommitCoordinator coordinator, FederationThreads threads) {
        this.sites = sites;
        this.logs = logs;
        this.coordinator = coordinator;
        this.threads = threads;
    }

    /** Waits for the first pass, though not for a site that does not answer, and goes on in the background. */
    public void start() {
        refuseChangeOfManager();
        threads.after(Duration.ZERO, () -> {
            try {
                pass();
            } finally {
                firstPass.countDown();
                threads.repeat(PAUSE, this::pass);
            }
        });
        try {
            if (!firstPass.await(START_UP_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                LOGGER.info("Recovery goes on in the background");
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    private void refuseChangeOfManager() {
        List<DecisionLogs.Abandoned> abandoned;
        try {
            abandoned = logs.abandoned();
        } catch (SqlError logOutOfReach) {
            return;
        }
        for (DecisionLogs.Abandoned log : abandoned) {
            String manager = log.content().map(LogContent::manager).orElse(coordinator.managerName());
            if (log.settled().isEmpty() && !manager.equals(coordinator.managerName())) {
                PreparedBranchScan scan = PreparedBranchScan.take(sites, threads, false);
                if (!scan.isComplete() || !scan.ofLog(log.id()).isEmpty()) {
                    throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                            "transactions.manager is %s, but log %s holds unfinished work of %s; open the federation once with `manager: %3$s` and all sites up"
                                    .formatted(coordinator.managerName(), log.id(), manager));
                }
            }
        }
    }

    /** The branches that the last pass could not settle. */
    public int inDoubt() {
        return inDoubt;
    }

    public void stop() {
        stopped = true;
    }

    private void pass() {
        if (stopped) {
            return;
        }
        List<SqlError> problems = new ArrayList<>();
        try {
            settle(problems);
        } catch (SqlError failure) {
            // A user who may not read the log site's table has nothing to recover, until it is granted more.
            if (!failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                problems.add(failure);
            }
        }
        Set<String> messages = problems.stream().map(SqlError::getMessage).collect(Collectors.toSet());
        messages.stream()
                .filter(message -> !stopped && !reported.contains(message))
                .forEach(message -> LOGGER.warn("Recovery: {}", message));
        reported = messages;
    }

    private void settle(List<SqlError> problems) {
        Optional<DecisionLog> own = coordinator.log();
        List<DecisionLogs.Abandoned> abandoned = logs.abandoned();
        long incidents = coordinator.incidents();
        Instant now = Instant.now();
        boolean urgent = incidents != incidentsSettled
                || abandoned.stream().anyMatch(log -> log.settled().isEmpty() && isInReach(log));
        boolean watching = now.isBefore(watchOwnUntil) || !abandoned.isEmpty();
        if (!urgent && !(watching && now.minus(WATCH_PAUSE).isAfter(lastScan))) {
            return;
        }
        lastScan = now;
        // Decided and no longer running before the scan: if the scan finds no branch of these, there is none.
        Set<Long> handedOver = own.map(this::handedOver).orElse(Set.of());
        PreparedBranchScan scan = PreparedBranchScan.take(sites, threads, true);
        problems.addAll(scan.failures());
        int left = own.map(log -> settleOwn(log, scan, problems)).orElse(0);
        if (left == 0 && scan.isComplete() && incidents != incidentsSettled) {
            own.ifPresent(log -> handedOver.forEach(log::forget));
            incidentsSettled = incidents;
            watchOwnUntil = now.plus(WATCH);
        }
        for (DecisionLogs.Abandoned log : abandoned) {
            left += settleAbandoned(log, scan, problems);
        }
        inDoubt = left;
    }

    /** A damaged log can help nobody, wherever its branches are. */
    private boolean isInReach(DecisionLogs.Abandoned log) {
        return log.content().map(coordinator::reaches).orElse(true);
    }

    private Set<Long> handedOver(DecisionLog log) {
        return log.unfinished().stream()
                .filter(number -> !coordinator.isRunning(new TransactionId(log.id(), number)))
                .collect(Collectors.toSet());
    }

    /**
     * A branch was running when it was prepared, so if it is not running after the scan, its decision is final. The
     * decisions are read after that test. One that has been forgotten by then has no branch left to roll back.
     */
    private int settleOwn(DecisionLog log, PreparedBranchScan scan, List<SqlError> problems) {
        List<PreparedBranch> branches = notRunning(scan.ofLog(log.id()));
        Set<Long> committed = log.unfinished();
        // If a write has failed meanwhile, more may be on disk than is known here: the next pass reads it.
        return log.isClosed() ? branches.size() : finish(branches, Optional.of(committed), problems);
    }

    private int settleAbandoned(DecisionLogs.Abandoned log, PreparedBranchScan scan, List<SqlError> problems) {
        List<PreparedBranch> branches = scan.ofLog(log.id());
        List<PreparedBranch> ended = notRunning(branches);
        Map<Boolean, List<PreparedBranch>> namesakes =
                ended.stream().collect(Collectors.partitioningBy(branch -> isNamesake(branch, log)));
        int left = branches.size()
                - ended.size()
                + finish(namesakes.getOrDefault(false, List.of()), log.content().map(LogContent::committed), problems)
                + finish(namesakes.getOrDefault(true, List.of()), Optional.of(Set.of()), problems);
        if (left == 0 && scan.isComplete() && isInReach(log)) {
            if (log.settled().isEmpty()) {
                logs.markSettled(log.id());
            } else if (branches.isEmpty() && log.settled().get().plus(WATCH).isBefore(Instant.now())) {
                logs.remove(log.id());
            }
        }
        return left;
    }

    /** A settled log has no branch left that is to commit, so one that a site lists again only bears the name. */
    private static boolean isNamesake(PreparedBranch branch, DecisionLogs.Abandoned log) {
        return log.settled().isPresent() && branch.site().connector().mayListAfterEnd(branch.xid());
    }

    private List<PreparedBranch> notRunning(List<PreparedBranch> branches) {
        return branches.stream()
                .filter(branch -> !coordinator.isRunning(branch.transaction().orElseThrow()))
                .toList();
    }

    /** Returns how many may be left. An operator's decision goes before the log's. */
    private int finish(List<PreparedBranch> branches, Optional<Set<Long>> committed, List<SqlError> problems) {
        if (branches.isEmpty()) {
            return 0;
        }
        Map<String, Boolean> byHand = new HashMap<>();
        logs.heuristics().forEach(note -> note.commit().ifPresent(commit -> byHand.put(note.transaction(), commit)));
        Map<PreparedBranch, Boolean> outcomes = new HashMap<>();
        for (PreparedBranch branch : branches) {
            TransactionId id = branch.transaction().orElseThrow();
            Optional.ofNullable(byHand.get(id.toString()))
                    .or(() -> committed.map(numbers -> numbers.contains(id.number())))
                    .ifPresentOrElse(
                            commit -> outcomes.put(branch, commit),
                            () -> problems.add(
                                    SqlState.DATA_CORRUPTED.error(
                                            "transaction " + id
                                                    + " stays in doubt because its log is damaged; decide it with `intarsia transactions`")));
        }
        List<SqlError> failures = OrphanBranchResolver.finish(
                List.copyOf(outcomes.keySet()), branch -> outcomes.getOrDefault(branch, false));
        problems.addAll(failures);

        return failures.isEmpty() ? branches.size() - outcomes.size() : branches.size();
    }
}

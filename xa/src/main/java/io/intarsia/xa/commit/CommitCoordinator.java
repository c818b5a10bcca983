package io.intarsia.xa.commit;

import io.intarsia.config.TransactionSettings;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteXaException;
import io.intarsia.xa.connection.SiteXaResource;
import io.intarsia.xa.log.DecisionLog;
import io.intarsia.xa.log.DecisionLogs;
import io.intarsia.xa.log.LogContent;
import io.intarsia.xa.manager.TransactionManager;
import io.intarsia.xa.manager.TransactionManagers;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.SiteEndpoint;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import javax.transaction.xa.XAException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commits a federation's transactions. Its log and its manager start at the first that needs two phases. */
public final class CommitCoordinator implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(CommitCoordinator.class);

    private final TransactionSettings.Manager kind;
    private final Set<String> fingerprints;
    private final DecisionLogs logs;
    private final CommitContext protocol;

    /** From before the first prepare until phase two has been tried. Recovery keeps away from these. */
    private final Set<TransactionId> running = ConcurrentHashMap.newKeySet();

    private final AtomicLong incidents = new AtomicLong();
    private @Nullable TransactionManager manager;
    private volatile @Nullable DecisionLog log;
    private boolean closed;

    public CommitCoordinator(
            TransactionSettings.Manager kind,
            Collection<SiteEndpoint> sites,
            DecisionLogs logs,
            CommitContext protocol) {
        this.kind = kind;
        this.fingerprints = sites.stream().map(CommitCoordinator::fingerprint).collect(Collectors.toSet());
        this.logs = logs;
        this.protocol = protocol;
    }

    /** Tells apart the databases of federations that share a log directory, without keeping a URL's secrets. */
    private static String fingerprint(SiteEndpoint site) {
        return Integer.toHexString(site.layout()
                .url()
                .replaceFirst("[?;].*", "")
                .replaceFirst("//[^/]*@", "//")
                .hashCode());
    }

    /** Commits a lone writer, which needs neither manager nor log. */
    public void commitAlone(ConnectionLease lease, boolean throughGate) {
        SiteConnection link = lease.link();
        SiteXaResource resource = link.xaResource();
        try {
            if (throughGate) {
                link.locks().gateTable().ifPresent(lease.site()::require);
            }
            resource.enlistWriter(
                    BranchXid.ONE_PHASE, throughGate ? Optional.of(protocol.gateWait()) : Optional.empty());
            resource.commit(BranchXid.ONE_PHASE, true);
        } catch (XAException failure) {
            SqlError error = lease.error(SiteXaException.unwrap(failure));
            throw SiteXaException.isRollback(failure) ? CommitContext.rolledBack(error) : unanswered(lease, error);
        } catch (SqlError beforeCommitting) {
            throw CommitContext.rolledBack(beforeCommitting);
        }
        protocol.listener()
                .reached(CommitStep.COMMITTED_IN_ONE_PHASE, lease.site().name());
    }

    public static SqlError unanswered(ConnectionLease lease, SqlError cause) {
        return SqlState.TRANSACTION_RESOLUTION_UNKNOWN.error(
                "the outcome of the transaction of session %d at site %s, the only site that it changed, is unknown: %s"
                        .formatted(lease.link().session(), lease.site().name(), cause.getMessage()),
                cause);
    }

    /** Commits two or more branches, given in the order of their sites' names. */
    public void commit(List<ConnectionLease> leases) {
        CommitParticipants.requireReady(leases);
        Start start = start();
        TransactionId id = start.id();
        try {
            CommitParticipants.announce(leases, id);
        } catch (SqlError failure) {
            running.remove(id);
            throw CommitContext.rolledBack(failure);
        }
        TwoPhaseCommit commit = new TwoPhaseCommit(
                id, new CommitParticipants(leases, id::branch, protocol), start.log(), logs, protocol.listener());
        try {
            commit.run(start.manager());
        } finally {
            // In one step, so that neither closing nor recovery sees the transaction as both over and harmless.
            synchronized (this) {
                running.remove(id);
                if (commit.leavesWork()) {
                    incidents.incrementAndGet();
                }
            }
        }
    }

    private record Start(TransactionId id, DecisionLog log, TransactionManager manager) {}

    private synchronized Start start() {
        try {
            if (closed) {
                throw SqlState.CONNECTION_DOES_NOT_EXIST.error("the federation is closed");
            }
            if (manager == null) {
                manager = TransactionManagers.acquire(kind);
            }
            DecisionLog current = log;
            if (current == null || current.isClosed()) {
                current = logs.create(managerName(), fingerprints);
                log = current;
            }
            TransactionId id = new TransactionId(current.id(), current.nextNumber());
            running.add(id);
            return new Start(id, current, manager);
        } catch (SqlError failure) {
            throw CommitContext.rolledBack(failure);
        }
    }

    String managerName() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** Whether every database that the log's process used is among this federation's. */
    boolean reaches(LogContent content) {
        return fingerprints.containsAll(content.sites());
    }

    /** This process's log, unless it has none or has let go of it. */
    Optional<DecisionLog> log() {
        Optional<DecisionLog> current = Optional.ofNullable(log);
        current.ifPresent(DecisionLog::check);
        return current.filter(open -> !open.isClosed());
    }

    boolean isRunning(TransactionId id) {
        return running.contains(id);
    }

    /** How many transactions have been left to recovery. */
    long incidents() {
        return incidents.get();
    }

    /** Waits for the commits under way. The log stays if recovery might still need it. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        long deadline = System.nanoTime() + 3 * protocol.timeout().toNanos();
        while (!running.isEmpty() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(1_000_000);
        }
        synchronized (this) {
            Optional.ofNullable(log).ifPresent(this::closeLog);
            Optional.ofNullable(manager).ifPresent(TransactionManager::close);
            manager = null;
        }
    }

    private void closeLog(DecisionLog last) {
        boolean needless = running.isEmpty() && incidents.get() == 0 && !last.isClosed();
        try (last) {
            if (needless) {
                last.close();
                logs.remove(last.id());
            }
        } catch (SqlError failure) {
            LOGGER.debug("The log {} is left for another process to remove", last.id(), failure);
        }
    }
}

package io.intarsia.xa.deadlock;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.FederationThreads;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every transaction in a deadlock is waiting. So it is enough that each process labels, at the sites, the sessions of
 * its own slow transactions: then any process can join the sites' waits into one graph. Each aborts only its own.
 */
public final class DeadlockDetector implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(DeadlockDetector.class);
    private static final Duration PAUSE = Duration.ofMillis(150);
    private static final Duration ANSWER_LIMIT = Duration.ofSeconds(3);
    private static final int LABELS = 1 << 24;

    /** A transaction's label, and the sessions that have been given it. */
    private record Labelled(int label, Map<SiteEndpoint, MonitorCommands.Session> sessions) {}

    private final List<SiteEndpoint> sites;
    private final FederationThreads threads;
    private final Set<DeadlockCandidate> suspects = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean watching = new AtomicBoolean();
    private final LongAdder victims = new LongAdder();

    /** Only the one running check uses these. A label lasts as long as the connection that gave it. */
    private final Map<DeadlockCandidate, Labelled> labelled = new ConcurrentHashMap<>();

    private final Map<SiteEndpoint, ConnectionLease> connections = new ConcurrentHashMap<>();
    private volatile boolean closed;

    public DeadlockDetector(List<SiteEndpoint> sites, FederationThreads threads) {
        this.sites = sites;
        this.threads = threads;
    }

    public void watch(DeadlockCandidate suspect) {
        suspects.add(suspect);
        schedule();
    }

    public void forget(DeadlockCandidate suspect) {
        suspects.remove(suspect);
    }

    public long victims() {
        return victims.sum();
    }

    private void schedule() {
        if (!watching.get() && !closed && watching.compareAndSet(false, true)) {
            threads.after(PAUSE, () -> {
                try {
                    check();
                } finally {
                    watching.set(false);
                    if (!suspects.isEmpty() || !labelled.isEmpty()) {
                        schedule();
                    }
                }
            });
        }
    }

    private void check() {
        List.copyOf(labelled.keySet()).stream()
                .filter(suspect -> !suspect.isSlow())
                .forEach(this::unlabel);
        List<DeadlockCandidate> slow =
                suspects.stream().filter(DeadlockCandidate::isSlow).toList();
        if (slow.isEmpty()) {
            if (labelled.isEmpty()) {
                connections.values().forEach(ConnectionLease::close);
                connections.clear();
            }
            return;
        }
        slow.stream()
                .filter(suspect -> labelled.containsKey(suspect) || mayBeWaiting(suspect))
                .forEach(this::label);
        if (labelled.isEmpty()) {
            return;
        }
        WaitGraph graph = read();
        labelled.forEach(
                (suspect, mark) -> graph.cycleLostBy(mark.label()).ifPresent(cycle -> confirm(suspect, cycle)));
    }

    /** The sites were read at different moments. Waits that are there in two readings were all there between them. */
    private void confirm(DeadlockCandidate suspect, List<WaitGraph.Edge> cycle) {
        if (read().containsAll(cycle) && suspect.isSlow()) {
            String shown = cycle.stream().map(Object::toString).collect(Collectors.joining("; "));
            if (suspect.abort(SqlState.DEADLOCK_DETECTED.error(
                    "deadlock detected: " + shown + "; the first of these is aborted and may be tried again"))) {
                victims.increment();
            }
        }
    }

    private boolean mayBeWaiting(DeadlockCandidate suspect) {
        return suspect.slowStatements().stream()
                .anyMatch(slow -> ask(slow.site(), link -> link.monitor().mayBeWaiting(slow.session(), slow.writes())));
    }

    private void label(DeadlockCandidate suspect) {
        Labelled mark = labelled.computeIfAbsent(
                suspect, same -> new Labelled(ThreadLocalRandom.current().nextInt(LABELS), new ConcurrentHashMap<>()));
        suspect.revealSessions().forEach((site, session) -> {
            if (!session.equals(mark.sessions().get(site))) {
                ask(site, link -> {
                    link.monitor().label(session, mark.label());
                    mark.sessions().put(site, session);
                    return true;
                });
            }
        });
    }

    private void unlabel(DeadlockCandidate suspect) {
        Labelled mark = Objects.requireNonNull(labelled.remove(suspect));
        mark.sessions()
                .forEach((site, session) -> ask(site, link -> {
                    link.monitor().unlabel(session.id(), mark.label());
                    return true;
                }));
    }

    private WaitGraph read() {
        WaitGraph graph = new WaitGraph();
        threads.forAll(
                sites,
                site -> ask(site, link -> {
                    List<MonitorCommands.Wait> waits = link.monitor().waits();
                    graph.add(
                            site.name(),
                            waits,
                            waits.isEmpty() ? Map.of() : link.monitor().labels());
                    return true;
                }));
        return graph;
    }

    /** A site that does not answer hides its waits, which can delay a verdict but not falsify one. */
    private boolean ask(SiteEndpoint site, SiteEndpoint.Work<Boolean> work) {
        try {
            site.requireUsable();
            ConnectionLease lease = connections.get(site);
            if (lease == null) {
                lease = site.borrow(PoolPurpose.CONTROL);
                connections.put(site, lease);
            }
            lease.link().limitAnswers(ANSWER_LIMIT);
            return work.run(lease.link());
        } catch (SQLException | SqlError failure) {
            LOGGER.debug("Site {} did not tell who waits there", site.name(), failure);
            ConnectionLease lease = connections.remove(site);
            if (lease != null) {
                lease.sever();
                lease.close();
            }
            labelled.values().forEach(mark -> mark.sessions().remove(site));
            return false;
        }
    }

    @Override
    public void close() {
        closed = true;
    }
}

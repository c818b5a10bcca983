package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.ConnectionBoundBranches;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.SiteEndpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntFunction;

/** The writing branches of one transaction. Each phase goes to all of them at once. */
final class CommitParticipants {
    /** For each connection, the owner that was last announced for it. */
    private static final Map<SiteConnection, String> ANNOUNCED = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<CommitParticipant> all = new ArrayList<>();
    private final List<SiteEndpoint> sites = new ArrayList<>();
    private final CommitContext protocol;

    /** Takes the branches in the order of their sites' names. */
    CommitParticipants(List<ConnectionLease> leases, IntFunction<String> names, CommitContext protocol) {
        this.protocol = protocol;
        for (ConnectionLease lease : leases) {
            all.add(new CommitParticipant(lease, names.apply(all.size()), protocol.listener()));
            sites.add(lease.site());
        }
    }

    /** Refuses, before anything is prepared, a transaction that one of its sites could not see through. */
    static void requireReady(List<ConnectionLease> leases) {
        for (ConnectionLease lease : leases) {
            lease.link().obstacle().ifPresent(obstacle -> {
                throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("site "
                        + lease.site().name()
                        + " cannot take part in a two-phase commit, so the transaction is rolled back: " + obstacle);
            });
        }
    }

    /** A connection does not outlast its database's closing, so once for each connection is enough. */
    static void announce(List<ConnectionLease> leases, TransactionId id) {
        for (ConnectionLease lease : leases) {
            SiteConnection link = lease.link();
            Optional<ConnectionBoundBranches> bound = link.boundBranches();
            if (bound.isPresent() && !id.log().equals(ANNOUNCED.get(link))) {
                bound.get().tables().forEach(lease.site()::require);
                lease.site().control(control -> {
                    control.boundBranches().orElseThrow().announce(id.log(), id.number());
                    return true;
                });
                ANNOUNCED.put(link, id.log());
            }
        }
    }

    List<CommitParticipant> all() {
        return all;
    }

    /**
     * Readers close the commit gates in the order of the sites' names, so writers must pass them in that order, or each
     * could hold what the other waits for. Only the last gate can therefore be left to the command that prepares.
     *
     * @param meanwhile runs on this thread while the sites prepare, unless a gate was refused
     */
    void prepare(Runnable meanwhile) {
        List<CommitParticipant> ordered = all.subList(0, all.size() - 1);
        if (SiteEndpoint.areWorthThreads(sites.subList(0, ordered.size()))) {
            tryGates(ordered.stream().takeWhile(CommitParticipant::canTryGate).toList());
        }
        for (CommitParticipant participant : ordered) {
            if (!participant.isThroughGate() && refusal().isEmpty()) {
                participant.passGate(protocol.gateWait());
            }
        }
        if (refusal().isEmpty()) {
            prepareAtOnce(meanwhile);
        }
    }

    private void prepareAtOnce(Runnable meanwhile) {
        Duration gateWait = protocol.gateWait();
        List<Runnable> steps = new ArrayList<>();
        for (CommitParticipant participant : all) {
            steps.add(() -> participant.prepare(gateWait));
        }
        if (SiteEndpoint.canOverlap(sites)) {
            steps.add(meanwhile);
            OverlappedRequests.runAll(steps);
        } else {
            steps.set(0, () -> {
                meanwhile.run();
                all.get(0).prepare(gateWait);
            });
            protocol.threads().forAll(steps, Runnable::run);
        }
    }

    /** Trying needs no order. Whoever is ahead of a closed gate must back out before anybody waits. */
    private void tryGates(List<CommitParticipant> tried) {
        protocol.threads().forAll(tried, CommitParticipant::tryPassGate);
        protocol.threads()
                .forAll(
                        tried.stream()
                                .dropWhile(CommitParticipant::isThroughGate)
                                .toList(),
                        CommitParticipant::backOutOfGate);
    }

    void commit() {
        if (SiteEndpoint.canOverlap(sites)) {
            List<Runnable> steps = new ArrayList<>();
            for (CommitParticipant participant : all) {
                steps.add(participant::commit);
            }
            OverlappedRequests.runAll(steps);
        } else {
            protocol.threads().forAll(all, CommitParticipant::commit);
        }
    }

    void rollback() {
        protocol.threads().forAll(all, CommitParticipant::rollback);
    }

    boolean areAll(CommitParticipant.State state) {
        return sitesIn(state).size() == all.size();
    }

    List<String> sitesIn(CommitParticipant.State state) {
        List<String> names = new ArrayList<>(0);
        for (CommitParticipant participant : all) {
            if (participant.state() == state) {
                names.add(participant.site());
            }
        }
        return names;
    }

    /** Why the transaction was rolled back. A deferred constraint keeps its own code, as at one database. */
    Optional<SqlError> refusal() {
        for (CommitParticipant participant : all) {
            if (participant.failure().isPresent()) {
                return participant.failure().map(CommitContext::rolledBack);
            }
        }
        return Optional.empty();
    }
}

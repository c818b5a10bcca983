package io.intarsia.xa;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.engine.OwnTable;
import io.intarsia.xa.pool.Lease;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Brings several branches to one state of the federation, in which no transaction is half committed. */
final class ConsistentCut {
    private static final Duration PAUSE = Duration.ofMillis(20);
    private static final int RECONNECTIONS = 2;

    private final Transaction transaction;
    private final List<Branch> branches;
    private final Set<Branch> snapshots;
    private final boolean pinned;
    private String busySite = "";

    /**
     * @param branches in the order of their sites' names
     * @param snapshots those that start over on a snapshot; the gates of the others stay closed instead
     * @param pinned whether the snapshots are for one read-only statement of a longer transaction
     */
    ConsistentCut(Transaction transaction, List<Branch> branches, Set<Branch> snapshots, boolean pinned) {
        this.transaction = transaction;
        this.branches = branches;
        this.snapshots = snapshots;
        this.pinned = pinned;
    }

    /** Returns the gates that stay closed. A single site is consistent in itself, and needs none. */
    Gates take() {
        return take(branches.size() > 1);
    }

    /** Also for a single site, whose prepared transactions are thereby waited out. */
    Gates takeThroughGates() {
        return take(true);
    }

    /** Between attempts all gates are open, so that writers at other sites get on. */
    private Gates take(boolean gated) {
        long start = System.nanoTime();
        int reconnections = 0;
        while (true) {
            Gates gates = new Gates();
            try {
                if (attempt(gates, gated)) {
                    return gates;
                }
                gates.close();
            } catch (RuntimeException failure) {
                gates.close();
                snapshots.forEach(Branch::release);
                if (!isStaleConnection(failure) || ++reconnections > RECONNECTIONS) {
                    throw failure;
                }
            }
            transaction.requireRunning();
            if (System.nanoTime() - start > transaction.commitTimeout().toNanos()) {
                throw SqlState.LOCK_NOT_AVAILABLE.error(
                        "no consistent state of the sites could be read within %d ms, because a transaction is in doubt at site %s; see `intarsia transactions`"
                                .formatted(transaction.commitTimeout().toMillis(), busySite));
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static boolean isStaleConnection(RuntimeException failure) {
        return failure instanceof SqlError error && error.is(SqlState.CONNECTION_FAILURE);
    }

    private boolean attempt(Gates gates, boolean gated) {
        // All connections first: their pools may be held by writers, which wait for the gates.
        List<Lease> leases = branches.stream().map(this::connect).toList();
        List<Integer> ungated = new ArrayList<>();
        for (int index = 0; gated && index < branches.size(); index++) {
            Branch branch = branches.get(index);
            Lease lease = leases.get(index);
            if (!hasGate(branch, lease)) {
                ungated.add(index);
            } else if (!gates.close(branch, snapshots.contains(branch) ? Optional.of(lease) : Optional.empty())) {
                busySite = branch.site().name();
                return false;
            }
        }
        for (int index = 0; index < branches.size(); index++) {
            snapshot(branches.get(index), leases.get(index), gates);
        }
        // If a site still has no gate, no transaction that wrote elsewhere too can have committed there.
        return ungated.stream()
                .filter(index -> findsGate(branches.get(index), leases.get(index)))
                .toList()
                .isEmpty();
    }

    private Lease connect(Branch branch) {
        return branch.inTurn(() -> snapshots.contains(branch)
                ? branch.enlistment().startOver()
                : branch.enlistment().connect());
    }

    /** A mere reader creates nothing. Where the gate must stay closed, looking afterwards would come too late. */
    private boolean hasGate(Branch branch, Lease lease) {
        Optional<OwnTable> table = lease.link().locks().gateTable();
        if (table.isPresent()
                && !snapshots.contains(branch)
                && lease.link().obstacle().isEmpty()) {
            lease.site().require(table.get());
        }
        return table.map(lease.site()::isKnownToHave).orElse(true);
    }

    private static boolean findsGate(Branch branch, Lease lease) {
        return branch.inTurn(
                () -> lease.site().has(lease.link().locks().gateTable().orElseThrow(), lease.link()));
    }

    private void snapshot(Branch branch, Lease lease, Gates gates) {
        if (snapshots.contains(branch)) {
            branch.inTurn(() -> {
                branch.enlistment().snapshotTaken(pinned);
                gates.snapshotAndOpen(
                        branch, lease, pinned || transaction.options().readOnly());
                return true;
            });
        }
    }
}

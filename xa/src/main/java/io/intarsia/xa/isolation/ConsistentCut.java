package io.intarsia.xa.isolation;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import io.intarsia.xa.transaction.TransactionBranches;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** Brings several branches to one state of the federation, in which no transaction is half committed. */
final class ConsistentCut {
    private static final Duration PAUSE = Duration.ofMillis(20);
    private static final int RECONNECTIONS = 2;

    /** What to do about a standby, whose gate is not the one that writers pass. */
    private enum AtStandby {
        REFUSE_READ,
        REFUSE_WRITE,
        NOTE
    }

    private final Transaction transaction;
    private final List<TransactionBranch> branches;
    private final Set<TransactionBranch> snapshots;
    private final boolean pinned;
    private final Set<String> standbys = new HashSet<>();
    private AtStandby policy = AtStandby.REFUSE_READ;
    private boolean takesSnapshots = true;
    private String busySite = "";

    /**
     * @param branches in the order of their sites' names
     * @param snapshots those that start over on a snapshot; the gates of the others stay closed instead
     * @param pinned whether the snapshots are for one read-only statement of a longer transaction
     */
    ConsistentCut(
            Transaction transaction,
            List<TransactionBranch> branches,
            Set<TransactionBranch> snapshots,
            boolean pinned) {
        this.transaction = transaction;
        this.branches = branches;
        this.snapshots = snapshots;
        this.pinned = pinned;
    }

    /** Returns the gates that stay closed. A single site is consistent in itself, and needs none. */
    ClosedCommitGates take() {
        return take(branches.size() > 1);
    }

    /** Takes snapshots everywhere, and returns the sites that are standbys and so not in one state with the rest. */
    Set<String> takeBesideStandbys() {
        policy = AtStandby.NOTE;
        take().close();
        return standbys;
    }

    static SqlError atStandby(String site) {
        return SqlState.FEATURE_NOT_SUPPORTED.error("site " + site
                + " is a standby, which cannot be read in one state with other sites; let its URL lead to the primary,"
                + " or set `consistent-reads: false` to accept that a transaction may be seen in part");
    }

    /** Also for a single site, whose prepared transactions are thereby waited out. */
    ClosedCommitGates takeThroughGates() {
        policy = AtStandby.REFUSE_WRITE;
        return take(true);
    }

    /** Only closes the gates, each on its branch's own connection. The snapshots are for the caller to take. */
    ClosedCommitGates closeGates() {
        takesSnapshots = false;
        return take(true);
    }

    /** Between attempts all gates are open, so that writers at other sites get on. */
    private ClosedCommitGates take(boolean gated) {
        long start = System.nanoTime();
        int reconnections = 0;
        while (true) {
            ClosedCommitGates gates = new ClosedCommitGates(transaction.branches());
            try {
                if (attempt(gates, gated)) {
                    return gates;
                }
                gates.close();
            } catch (RuntimeException failure) {
                gates.close();
                snapshots.forEach(TransactionBranch::release);
                if (!isStaleConnection(failure) || ++reconnections > RECONNECTIONS) {
                    throw failure;
                }
            }
            transaction.requireRunning();
            if (System.nanoTime() - start > transaction.commitTimeout().toNanos()) {
                throw SqlState.LOCK_NOT_AVAILABLE.error("no consistent state of the sites could be read within "
                        + transaction.commitTimeout().toMillis() + " ms: a transaction is in doubt at site " + busySite
                        + ", or runs a long query there after writing; see `intarsia transactions`");
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static boolean isStaleConnection(RuntimeException failure) {
        return failure instanceof SqlError error && error.is(SqlState.CONNECTION_FAILURE);
    }

    private boolean attempt(ClosedCommitGates gates, boolean gated) {
        // All connections first: their pools may be held by writers, which wait for the gates.
        transaction.branches().connect(branches);
        Map<TransactionBranch, ConnectionLease> leases = new ConcurrentHashMap<>();
        transaction.branches().forEach(branches, branch -> leases.put(branch, ready(branch)));
        Function<TransactionBranch, ConnectionLease> lease = branch -> Objects.requireNonNull(leases.get(branch));
        List<TransactionBranch> withGate = new ArrayList<>();
        List<TransactionBranch> without = new ArrayList<>();
        if (gated) {
            standbys.clear();
            for (TransactionBranch branch : branches) {
                if (!isStandby(branch, lease.apply(branch).link())) {
                    (hasGate(branch, lease.apply(branch)) ? withGate : without).add(branch);
                }
            }
        }
        if (!close(gates, withGate, lease)) {
            return false;
        }
        if (takesSnapshots) {
            transaction.branches().forEach(branches, branch -> snapshot(branch, lease.apply(branch), gates));
        }
        // If a site still has no gate, no transaction that wrote elsewhere too can have committed there.
        // All are asked, so that the next attempt knows of every gate that has appeared.
        boolean found = false;
        for (TransactionBranch branch : without) {
            found |= findsGate(branch, lease.apply(branch));
        }
        return !found;
    }

    private boolean close(
            ClosedCommitGates gates,
            List<TransactionBranch> gated,
            Function<TransactionBranch, ConnectionLease> lease) {
        Function<TransactionBranch, Optional<ConnectionLease>> idle =
                branch -> Optional.of(branch).filter(snapshots::contains).map(lease);
        if (TransactionBranches.areWorthThreads(gated)) {
            List<TransactionBranch> tried = gated.stream()
                    .takeWhile(branch ->
                            lease.apply(branch).link().locks().advisoryGate().isPresent())
                    .toList();
            transaction.branches().forEach(tried, branch -> gates.close(branch, idle.apply(branch), false));
            transaction
                    .branches()
                    .forEach(tried.stream().dropWhile(gates::isClosed).toList(), gates::open);
        }
        for (TransactionBranch branch : gated) {
            if (!gates.isClosed(branch) && !gates.close(branch, idle.apply(branch), true)) {
                busySite = branch.site().name();
                return false;
            }
        }
        return true;
    }

    private boolean isStandby(TransactionBranch branch, SiteConnection link) {
        return branch.fromTurn(() -> {
            if (policy == AtStandby.REFUSE_WRITE) {
                link.requirePrimary("a write cannot rely on what it shows");
            } else if (link.isStandby()) {
                if (policy == AtStandby.REFUSE_READ) {
                    throw atStandby(branch.site().name());
                }
                return standbys.add(branch.site().name());
            }
            return false;
        });
    }

    private ConnectionLease ready(TransactionBranch branch) {
        return branch.fromTurn(() -> snapshots.contains(branch)
                ? branch.enlistment().startOver()
                : branch.enlistment().connect());
    }

    /** A mere reader creates nothing. Where the gate must stay closed, looking afterwards would come too late. */
    private boolean hasGate(TransactionBranch branch, ConnectionLease lease) {
        Optional<InternalTable> table = lease.link().locks().gateTable();
        if (table.isPresent()
                && !snapshots.contains(branch)
                && lease.link().obstacle().isEmpty()) {
            lease.site().require(table.get());
        }
        return table.map(lease.site()::isKnownToHave).orElse(true);
    }

    private static boolean findsGate(TransactionBranch branch, ConnectionLease lease) {
        return branch.fromTurn(
                () -> lease.site().has(lease.link().locks().gateTable().orElseThrow(), lease.link()));
    }

    private void snapshot(TransactionBranch branch, ConnectionLease lease, ClosedCommitGates gates) {
        if (snapshots.contains(branch)) {
            branch.inTurn(() -> {
                branch.enlistment().snapshotTaken(pinned);
                gates.snapshotAndOpen(
                        branch, lease, pinned || transaction.options().readOnly());
            });
        }
    }
}

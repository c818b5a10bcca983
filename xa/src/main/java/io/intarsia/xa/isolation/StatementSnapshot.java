package io.intarsia.xa.isolation;

import static java.util.Objects.requireNonNull;

import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One state of the sites for one statement at READ COMMITTED.
 *
 * <p>A branch that has changed nothing starts over on a snapshot. One that has must go on in its own transaction, which
 * sees each commit as it comes; so its site's commit gate stays closed until the statement ends.
 */
public final class StatementSnapshot implements StatementScope {
    /** For a statement that needs nothing beyond what its sites give it. */
    public static final StatementSnapshot NONE = new StatementSnapshot(List.of());

    private final List<TransactionBranch> covered;
    private @Nullable ClosedCommitGates gates;
    private List<TransactionBranch> pinned = List.of();

    /** Not yet taken, for a statement that writes. */
    private volatile @Nullable ConsistentCut deferred;

    private volatile boolean holding;
    private volatile boolean opensWithQueries;

    private StatementSnapshot(List<TransactionBranch> covered) {
        this.covered = covered;
    }

    public static StatementSnapshot of(Transaction transaction, StatementFootprint footprint) {
        List<String> sites = new ArrayList<>();
        footprint.reads().forEach(copy -> sites.add(copy.site()));
        List<TransactionBranch> branches = transaction.branches().at(sites);
        boolean writes = !footprint.writes().isEmpty();
        boolean oneSite = branches.size() == 1;
        if (branches.isEmpty() || (oneSite && (writes || footprint.requests() != StatementFootprint.Requests.MANY))) {
            return NONE;
        }
        StatementSnapshot view = new StatementSnapshot(branches);
        if (writes) {
            view.deferred = new ConsistentCut(transaction, branches, Set.of(), false);
            return view;
        }
        if (transaction.isShortReads(footprint)
                && branches.stream()
                        .allMatch(branch -> branch.site().endpoint().connector().hasAdvisoryGate())) {
            ConsistentCut cut = new ConsistentCut(transaction, branches, Set.copyOf(branches), false);
            view.hold(branches.get(0).site().readers().pass(cut::closeGates));
            view.opensWithQueries = true;
            return view;
        }
        List<TransactionBranch> fresh =
                branches.stream().filter(StatementSnapshot::canStartOver).toList();
        boolean longer = !transaction.options().autoCommit();
        view.hold(new ConsistentCut(transaction, branches, Set.copyOf(fresh), longer).take());
        view.pinned = longer ? fresh : List.of();
        return view;
    }

    /** Closes the gates of the branches' sites now, even that of a single site. */
    public static StatementSnapshot holding(Transaction transaction, List<TransactionBranch> branches) {
        StatementSnapshot view = new StatementSnapshot(branches);
        view.hold(new ConsistentCut(transaction, branches, Set.of(), false).takeThroughGates());
        return view;
    }

    private static boolean canStartOver(TransactionBranch branch) {
        return branch.fromTurn(() -> {
            branch.releaseIfReplaceable();
            return !branch.hasOpenStatements() && branch.enlistment().canStartOver();
        });
    }

    public List<TransactionBranch> covered() {
        return covered;
    }

    /**
     * Whether each site's gate stays closed until its one query is sent, which takes the snapshot and opens the gate in
     * the same round trip. No site can then be asked again in the same state.
     */
    public boolean opensWithQueries() {
        return opensWithQueries;
    }

    /** Leaves it to the branch's query to open its site's gate. */
    public void handOverGate(TransactionBranch branch) throws SQLException {
        requireNonNull(gates).handOver(branch);
    }

    private void hold(ClosedCommitGates closed) {
        gates = closed;
        holding = !closed.areAllOpen();
    }

    /**
     * A statement that writes closes the gates at its first read, and opens them at its first lock or write. That may
     * have to wait for another transaction, which in turn may be waiting at a gate.
     */
    public void beforeUse(StatementIntent intent) {
        if (deferred == null && !holding) {
            return;
        }
        synchronized (this) {
            ConsistentCut cut = deferred;
            if (intent != StatementIntent.READ) {
                openGates();
            } else if (cut != null) {
                hold(cut.take());
                deferred = null;
            }
        }
    }

    private void openGates() {
        deferred = null;
        holding = false;
        if (gates != null && opensWithQueries) {
            gates.close();
        } else if (gates != null) {
            gates.openAll();
        }
    }

    @Override
    public boolean blocksCommits() {
        return (holding && !requireNonNull(gates).areAllOpen()) || deferred != null;
    }

    @Override
    public boolean mustEndBeforeNext() {
        return blocksCommits() || !pinned.isEmpty();
    }

    /** Fails if the statement has not seen one state after all. */
    @Override
    public void close() {
        if (mustEndBeforeNext()) {
            synchronized (this) {
                try {
                    openGates();
                } finally {
                    pinned.forEach(TransactionBranch::release);
                    pinned = List.of();
                }
            }
        }
    }

    /** Like {@link #close}, for a statement whose outcome no longer matters. */
    public void abandon() {
        if (holding) {
            requireNonNull(gates).close();
        }
        close();
    }
}

package io.intarsia.xa.isolation;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.transaction.TransactionBranch;
import io.intarsia.xa.transaction.TransactionBranches;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The commit gates that one reader has closed.
 *
 * <p>A transaction that writes at several sites holds all their gates before it commits at any, and each until it has
 * committed there. So at a moment when a reader has closed the gates of its sites, every such transaction has
 * committed at all of them or at none; and no more commit at a site until its gate is opened.
 */
final class ClosedCommitGates implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(ClosedCommitGates.class);

    /** {@code borrowed} says that the lease is the gate's own, not the branch's. */
    private record Holder(ConnectionLease lease, boolean borrowed) {}

    private final Map<TransactionBranch, Holder> holders = new ConcurrentHashMap<>();
    private final TransactionBranches branches;

    ClosedCommitGates(TransactionBranches branches) {
        this.branches = branches;
    }

    /**
     * Closes a site's gate, unless it stays in use. Waiting is safe only while no gate of a later name is closed.
     *
     * @param idle the branch's connection, if it has no transaction and the gate need not stay closed
     */
    boolean close(TransactionBranch branch, Optional<ConnectionLease> idle, boolean wait) {
        Optional<ConnectionLease> own =
                idle.filter(lease -> lease.link().locks().advisoryGate().isPresent());
        SiteEndpoint site = branch.site().endpoint();
        Optional<ConnectionLease> lease =
                own.or(() -> site.tryBorrow(PoolPurpose.GATE, wait ? SiteConnection.SLICE : Duration.ZERO));
        if (lease.isEmpty()) {
            return false;
        }
        Holder holder = new Holder(lease.get(), own.isEmpty());
        SiteConnection link = holder.lease().link();
        try {
            // A site that falls silent must not keep the other sites' gates closed for ever.
            link.limitAnswers(site.layout().timeout().plus(SiteConnection.SLICE));
            if (wait
                    ? link.locks().closeGate()
                    : link.locks().advisoryGate().orElseThrow().tryClose()) {
                holders.put(branch, holder);
                return true;
            }
            letGo(holder);
            return false;
        } catch (SQLException failure) {
            throw drop(holder, failure);
        }
    }

    /** Takes the branch's snapshot on its idle connection, and opens the site's gate if it is closed. */
    void snapshotAndOpen(TransactionBranch branch, ConnectionLease idle, boolean readOnly) throws SQLException {
        Holder holder = holders.get(branch);
        if (holder == null || holder.borrowed()) {
            idle.link().beginSnapshot(readOnly);
            open(branch);
            return;
        }
        holders.remove(branch);
        try {
            idle.link().locks().advisoryGate().orElseThrow().beginSnapshotAndOpen(readOnly);
            letGo(holder);
        } catch (SQLException failure) {
            throw drop(holder, failure);
        }
    }

    /** Forgets a gate that its branch's own connection has closed, and is about to open. */
    void handOver(TransactionBranch branch) throws SQLException {
        Holder holder = holders.remove(branch);
        if (holder == null) {
            throw SqlState.SERIALIZATION_FAILURE.error("site " + branch.site().name()
                    + " cannot be asked again in the state that the statement reads; run it again");
        }
        letGo(holder);
    }

    /** Fails if the gate may have opened earlier, with the loss of its connection. */
    void open(TransactionBranch branch) {
        Holder holder = holders.remove(branch);
        if (holder != null) {
            try {
                holder.lease().link().locks().openGate();
                letGo(holder);
            } catch (SQLException failure) {
                throw drop(holder, failure);
            }
        }
    }

    private static void letGo(Holder holder) throws SQLException {
        holder.lease().link().limitAnswers(Duration.ZERO);
        if (holder.borrowed()) {
            holder.lease().close();
        }
    }

    /** Whatever state the gate is in, it opens with the end of the session. */
    private static SqlError drop(Holder holder, SQLException failure) {
        SqlError error = holder.lease().error(failure);
        holder.lease().sever();
        if (holder.borrowed()) {
            holder.lease().close();
        }
        return error;
    }

    boolean isClosed(TransactionBranch branch) {
        return holders.containsKey(branch);
    }

    boolean areAllOpen() {
        return holders.isEmpty();
    }

    /** Opens those that are still closed, and fails if one was lost, since commits may have got through it. */
    void openAll() {
        try {
            branches.forEach(List.copyOf(holders.keySet()), this::open);
        } finally {
            close();
        }
    }

    /** Opens those that are still closed, for a reader that makes no use of what it has read. */
    @Override
    public void close() {
        branches.forEach(List.copyOf(holders.keySet()), branch -> {
            try {
                open(branch);
            } catch (SqlError failure) {
                LOGGER.debug("{}", failure.getMessage());
            }
        });
    }
}

package io.intarsia.xa.transaction;

import io.intarsia.error.SqlError;
import io.intarsia.xa.commit.CommitContext;
import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.pool.ConnectionLease;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.transaction.xa.Xid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a transaction's branches to their commit: those that only read vote so and leave, and the rest go on together. */
final class CommitPreparation {
    private static final Logger LOGGER = LoggerFactory.getLogger(CommitPreparation.class);

    private final TransactionBranches branches;
    private final Sites sites;

    CommitPreparation(TransactionBranches branches, Sites sites) {
        this.branches = branches;
        this.sites = sites;
    }

    boolean hasWriter() {
        for (TransactionBranch branch : branches.all()) {
            if (branch.enlistment().effect() == BranchEffect.WROTE) {
                return true;
            }
        }
        return false;
    }

    void commit() {
        List<ConnectionLease> writers = vote(hasWriter());
        if (writers.size() == 1) {
            // Through the gate, so that no reader sees this commit without those that it has read elsewhere.
            SiteConnection link = writers.get(0).link();
            boolean mayUseGate =
                    link.locks().gateTable().isEmpty() || link.obstacle().isEmpty();
            sites.coordinator().commitAlone(writers.get(0), branches.all().size() > 1 && mayUseGate);
        } else if (writers.size() > 1) {
            sites.coordinator().commit(writers);
        }
        branches.all().forEach(branch -> branch.enlistment().finished());
        sites.outcomes().committed(writers.size());
    }

    /** False if there is nothing to prepare. */
    boolean prepare(Xid xid, Runnable release) {
        List<ConnectionLease> writers = vote(true);
        if (!writers.isEmpty()) {
            sites.outside().prepare(xid, writers, release);
        }
        return !writers.isEmpty();
    }

    /**
     * Returns the connections that must commit atomically. Beside a writer, those that only hold locks are among them: a
     * lock that a crash released before the writer had committed would have protected nothing.
     */
    private List<ConnectionLease> vote(boolean besideWriter) {
        try {
            List<TransactionBranch> readers = new ArrayList<>();
            for (TransactionBranch branch : branches.attached()) {
                branch.closeStatements();
                if (!besideWriter || branch.enlistment().effect() == BranchEffect.NONE) {
                    readers.add(branch);
                }
            }
            branches.forEach(readers, branch -> branch.inTurn(() -> leaveIfReader(branch, besideWriter)));
            List<ConnectionLease> writers = new ArrayList<>();
            for (TransactionBranch branch : branches.attached()) {
                writers.add(branch.fromTurn(branch.enlistment()::beforeCommit));
            }
            return writers;
        } catch (SqlError failure) {
            throw CommitContext.rolledBack(failure);
        }
    }

    /** A query can write, through a function or a trigger; beside a writer, the site is asked. */
    private void leaveIfReader(TransactionBranch branch, boolean besideWriter) {
        BranchState enlistment = branch.enlistment();
        try {
            if (!enlistment.isLost()) {
                SiteConnection link = enlistment.beforeCommit().link();
                if (besideWriter && !enlistment.canStartOver()) {
                    return;
                }
                link.commit();
                enlistment.finished();
            }
        } catch (SQLException failure) {
            SqlError error = enlistment.note(failure);
            if (!SiteErrors.isConnectionFailure(error)) {
                throw error;
            }
            LOGGER.debug("A branch that only read was lost at its commit: {}", error.getMessage());
        }
        sites.protocol()
                .listener()
                .reached(CommitStep.VOTED_READ_ONLY, branch.site().name());
        branch.release();
    }
}

package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.BasicXaResource;
import io.intarsia.xa.log.DecisionLog;
import io.intarsia.xa.log.DecisionLogs;
import io.intarsia.xa.log.HeuristicOutcome;
import io.intarsia.xa.manager.TransactionManager;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One transaction's two phases. The manager addresses the branches one after another, and so is given votes that
 * were taken at all sites at once; its first word of the outcome goes to all of them.
 */
final class TwoPhaseCommit {
    private static final Logger LOGGER = LoggerFactory.getLogger(TwoPhaseCommit.class);

    enum Decision {
        NONE,
        COMMIT,
        /** The write of the decision failed, and the log cannot be read. */
        UNKNOWN
    }

    private final TransactionId id;
    private final CommitParticipants participants;
    private final DecisionLog log;
    private final DecisionLogs logs;
    private final CommitStepListener listener;
    private Decision decision = Decision.NONE;
    private @Nullable SqlError failure;
    private TransactionManager.@Nullable Begun begun;
    private boolean finished;

    TwoPhaseCommit(
            TransactionId id,
            CommitParticipants participants,
            DecisionLog log,
            DecisionLogs logs,
            CommitStepListener listener) {
        this.id = id;
        this.participants = participants;
        this.log = log;
        this.logs = logs;
        this.listener = listener;
    }

    /** Returns if the transaction has committed, whether or not every site knows yet. */
    void run(TransactionManager manager) {
        try {
            decide(manager);
        } catch (Exception broken) {
            failure = SqlState.INTERNAL_ERROR.error("the transaction manager failed: " + broken, broken);
        } finally {
            finish();
        }
        switch (decision) {
            case COMMIT -> reportVanished();
            case UNKNOWN ->
                throw unknown("its log could not be written; recovery will settle it: " + cause().getMessage());
            case NONE -> throw participants.refusal().orElseGet(() -> CommitContext.rolledBack(cause()));
        }
    }

    /** Beginning takes a manager as long as several round trips, so it does that while the sites prepare. */
    private void decide(TransactionManager manager) throws Exception {
        List<Xid> branches = new ArrayList<>();
        participants.all().forEach(participant -> branches.add(participant.xid()));
        try {
            participants.prepare(() -> begun = manager.begin(new AllSites(), branches, this::recordCommit));
        } finally {
            if (begun != null) {
                begun.complete();
            }
        }
    }

    /** Whether recovery has anything to look for. */
    boolean leavesWork() {
        return !participants.sitesIn(CommitParticipant.State.LOST).isEmpty();
    }

    private synchronized boolean recordCommit() {
        if (decision == Decision.NONE && !finished && participants.areAll(CommitParticipant.State.PREPARED)) {
            listener.reached(CommitStep.DECIDING, "");
            try {
                log.recordCommit(id.number());
                decision = Decision.COMMIT;
                listener.reached(CommitStep.DECIDED, "");
            } catch (SqlError unwritten) {
                failure = unwritten;
                decision = readBack();
            }
        }
        return decision == Decision.COMMIT;
    }

    /** The failed write has closed the log. Once nobody holds it, what it says is final. */
    private Decision readBack() {
        try {
            if (logs.isHeld(id.log())) {
                return Decision.UNKNOWN;
            }
            boolean written = logs.read(id.log())
                    .filter(content -> content.committed().contains(id.number()))
                    .isPresent();
            return written ? Decision.COMMIT : Decision.NONE;
        } catch (SqlError unreadable) {
            return Decision.UNKNOWN;
        }
    }

    /** Phase two follows the log, whatever the manager concludes from a failed write. */
    private synchronized void finish() {
        if (finished) {
            return;
        }
        finished = true;
        switch (decision) {
            case COMMIT -> participants.commit();
            case NONE -> participants.rollback();
            case UNKNOWN -> participants.all().forEach(CommitParticipant::lose);
        }
        if (leavesWork()) {
            LOGGER.warn(
                    "Transaction {} is left to recovery at {}", id, participants.sitesIn(CommitParticipant.State.LOST));
        } else {
            log.forget(id.number());
        }
    }

    private void reportVanished() {
        List<String> sites = participants.sitesIn(CommitParticipant.State.VANISHED);
        if (sites.isEmpty()) {
            return;
        }
        log.check();
        // A log that has been let go is open to recovery, which commits just the same.
        if (!log.isClosed()) {
            String description =
                    "it was to commit, but somebody had already ended its branch at " + String.join(" and ", sites);
            if (logs.heuristic(id.toString()).isEmpty()) {
                logs.record(new HeuristicOutcome(id.toString(), Optional.empty(), Instant.now(), description));
            }
            throw unknown(description + "; compare the sites, then forget it with `intarsia transactions`");
        }
    }

    private SqlError unknown(String why) {
        return SqlState.TRANSACTION_RESOLUTION_UNKNOWN.error(
                "the outcome of transaction " + id + " is unknown: " + why, failure);
    }

    private SqlError cause() {
        return failure != null
                ? failure
                : SqlState.TRANSACTION_ROLLBACK.error("the transaction manager rolled the transaction back");
    }

    /** The sites' resources as the manager sees them. */
    private final class AllSites extends BasicXaResource {
        @Override
        public int prepare(Xid xid) throws XAException {
            for (CommitParticipant participant : participants.all()) {
                if (participant.xid().equals(xid)) {
                    return participant.vote();
                }
            }
            throw new XAException(XAException.XAER_NOTA);
        }

        @Override
        public void commit(Xid xid, boolean onePhase) {
            finish();
        }

        @Override
        public void rollback(Xid xid) {
            finish();
        }

        /** The branches' work is over before the manager learns of them. */
        @Override
        public void start(Xid xid, int flags) throws XAException {
            throw new XAException(XAException.XAER_PROTO);
        }

        @Override
        public void end(Xid xid, int flags) throws XAException {
            throw new XAException(XAException.XAER_PROTO);
        }

        /** Only {@link Recovery} may settle branches, since it alone reads the log. */
        @Override
        public Xid[] recover(int flags) throws XAException {
            throw new XAException(XAException.XAER_PROTO);
        }
    }
}

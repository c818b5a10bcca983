package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.SiteXaException;
import io.intarsia.xa.connection.SiteXaResource;
import io.intarsia.xa.pool.ConnectionLease;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** A branch that has written, on its way through the two phases. Its methods note failures rather than throw them. */
final class CommitParticipant {
    enum State {
        ACTIVE,
        PREPARED,
        /** Committed or rolled back, as asked or as it voted. */
        FINISHED,
        /** Not at the site although it was prepared: somebody else has finished it. */
        VANISHED,
        /** Out of reach, and perhaps prepared. */
        LOST
    }

    private final ConnectionLease lease;
    private final BranchXid xid;
    private final CommitStepListener listener;
    private boolean throughGate;
    private State state = State.ACTIVE;
    private @Nullable SqlError failure;

    CommitParticipant(ConnectionLease lease, String name, CommitStepListener listener) {
        this.lease = lease;
        this.xid = new BranchXid(name);
        this.listener = listener;
    }

    BranchXid xid() {
        return xid;
    }

    String site() {
        return lease.site().name();
    }

    State state() {
        return state;
    }

    Optional<SqlError> failure() {
        return Optional.ofNullable(failure);
    }

    void passGate(Duration wait) {
        try {
            lease.link().locks().passGate(wait);
            throughGate = true;
        } catch (SQLException refused) {
            failure = lease.error(refused);
        }
    }

    boolean canTryGate() {
        return lease.link().locks().advisoryGate().isPresent();
    }

    void tryPassGate() {
        try {
            throughGate = lease.link().locks().advisoryGate().orElseThrow().tryPass();
        } catch (SQLException refused) {
            failure = lease.error(refused);
        }
    }

    void backOutOfGate() {
        try {
            if (throughGate) {
                lease.link().locks().advisoryGate().orElseThrow().backOut();
                throughGate = false;
            }
        } catch (SQLException refused) {
            failure = lease.error(refused);
        }
    }

    boolean isThroughGate() {
        return throughGate;
    }

    void prepare(Duration gateWait) {
        listener.reached(CommitStep.PREPARING, site());
        SiteXaResource resource = lease.link().xaResource();
        try {
            resource.enlistWriter(xid, throughGate ? Optional.empty() : Optional.of(gateWait));
            resource.prepare(xid);
            state = State.PREPARED;
            listener.reached(CommitStep.PREPARED, site());
        } catch (XAException refused) {
            failure = lease.error(SiteXaException.unwrap(refused));
            if (SiteXaException.isRollback(refused)) {
                state = State.FINISHED;
                listener.reached(CommitStep.ROLLED_BACK, site());
            } else {
                lose();
            }
        }
    }

    /** The site's answer to {@link #prepare}, given again. */
    int vote() throws XAException {
        if (state != State.PREPARED) {
            throw new XAException(state == State.LOST ? XAException.XAER_RMFAIL : XAException.XA_RBROLLBACK);
        }
        return XAResource.XA_OK;
    }

    void commit() {
        listener.reached(CommitStep.COMMITTING, site());
        finish(true);
    }

    void rollback() {
        if (state == State.ACTIVE || state == State.PREPARED) {
            finish(false);
        }
    }

    private void finish(boolean commit) {
        try {
            boolean found = state == State.ACTIVE || XaCalls.finish(lease.link().xaResource(), xid, commit);
            lease.link().rollback();
            state = found ? State.FINISHED : State.VANISHED;
            listener.reached(commit ? CommitStep.COMMITTED : CommitStep.ROLLED_BACK, site());
        } catch (SQLException unanswered) {
            SqlError error = lease.error(unanswered);
            failure = failure == null ? error : failure;
            lose();
        }
    }

    /** Leaves the branch to recovery. */
    void lose() {
        lease.sever();
        state = State.LOST;
    }
}

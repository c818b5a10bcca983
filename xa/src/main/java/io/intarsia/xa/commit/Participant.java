package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.xa.engine.SiteErrors;
import io.intarsia.xa.pool.Lease;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A branch that has written, on its way through the two phases. Its methods note failures rather than throw them. */
final class Participant {
    enum State {
        ACTIVE,
        PREPARED,
        /** Committed or rolled back, as asked. */
        FINISHED,
        /** Not at the site although it was prepared: somebody else has finished it. */
        VANISHED,
        /** Out of reach, and perhaps prepared. */
        LOST
    }

    private final Lease lease;
    private final String name;
    private final StepListener listener;
    private boolean throughGate;
    private State state = State.ACTIVE;
    private @Nullable SqlError failure;

    Participant(Lease lease, String name, StepListener listener) {
        this.lease = lease;
        this.name = name;
        this.listener = listener;
    }

    Lease lease() {
        return lease;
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
        listener.reached(Step.PREPARING, site());
        try {
            lease.link().twoPhase().prepare(name, throughGate ? Optional.empty() : Optional.of(gateWait));
            state = State.PREPARED;
            listener.reached(Step.PREPARED, site());
        } catch (SQLException refused) {
            failure = lease.error(refused);
            if (SiteErrors.isConnectionFailure(failure)) {
                lose();
            }
        }
    }

    void commit() {
        listener.reached(Step.COMMITTING, site());
        finish(true);
    }

    void rollback() {
        if (state == State.ACTIVE || state == State.PREPARED) {
            finish(false);
        }
    }

    private void finish(boolean commit) {
        try {
            boolean found = state == State.ACTIVE || lease.link().twoPhase().finish(name, commit);
            lease.link().rollback();
            state = found ? State.FINISHED : State.VANISHED;
            listener.reached(commit ? Step.COMMITTED : Step.ROLLED_BACK, site());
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

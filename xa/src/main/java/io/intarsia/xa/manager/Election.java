package io.intarsia.xa.manager;

import java.util.List;

/** One two-phase commit, as a transaction manager sees it. No method throws. */
public interface Election {
    /** A branch that has written. */
    interface Voter {
        String site();

        /** True for yes. */
        boolean prepare();

        void commit();

        void rollback();
    }

    List<Voter> voters();

    /** The manager's log: true once the decision to commit is durable. */
    boolean recordCommit();
}

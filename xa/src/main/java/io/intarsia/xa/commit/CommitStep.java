package io.intarsia.xa.commit;

/** The points of the commit protocol. All but the two of the decision are at a site. */
public enum CommitStep {
    VOTED_READ_ONLY,
    COMMITTED_IN_ONE_PHASE,
    PREPARING,
    PREPARED,
    DECIDING,
    DECIDED,
    COMMITTING,
    COMMITTED,
    ROLLED_BACK
}

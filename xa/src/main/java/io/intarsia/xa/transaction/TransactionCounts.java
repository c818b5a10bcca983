package io.intarsia.xa.transaction;

/** How the transactions have ended since the federation was opened, and how many now wait for recovery. */
public record TransactionCounts(
        long readOnlyCommits,
        long onePhaseCommits,
        long twoPhaseCommits,
        long rollbacks,
        long deadlocks,
        long inDoubt) {}

package io.intarsia.xa.transaction;

import java.util.concurrent.atomic.LongAdder;

/** Counts how transactions end. */
final class TransactionCounter {
    private final LongAdder readOnly = new LongAdder();
    private final LongAdder onePhase = new LongAdder();
    private final LongAdder twoPhase = new LongAdder();
    private final LongAdder rollbacks = new LongAdder();

    void committed(int writers) {
        (writers == 0 ? readOnly : writers == 1 ? onePhase : twoPhase).increment();
    }

    void rolledBack() {
        rollbacks.increment();
    }

    TransactionCounts counters(long deadlocks, long inDoubt) {
        return new TransactionCounts(
                readOnly.sum(), onePhase.sum(), twoPhase.sum(), rollbacks.sum(), deadlocks, inDoubt);
    }
}

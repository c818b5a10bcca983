package io.intarsia.xa.transaction;

import java.util.concurrent.atomic.LongAdder;

/** Counts how transactions end. */
final class Outcomes {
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

    Counters counters(long deadlocks, long inDoubt) {
        return new Counters(readOnly.sum(), onePhase.sum(), twoPhase.sum(), rollbacks.sum(), deadlocks, inDoubt);
    }
}

package io.intarsia.federation.sequence;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.Sequence;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * This process's block of one sequence's values.
 *
 * <p>A block starts as one value, and the next is larger whenever one is used up quickly. A block that has lasted a
 * second is given up, so that another process's {@code setval} is soon heeded. If nobody has moved the sequence since,
 * its unused values are the first of the next block: a process that is alone leaves no gaps.
 */
final class SequenceBlockAllocator {
    private static final long LARGEST_BLOCK = 8192;
    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int MOST_TRIES = 1000;

    private final SequenceCounterTable table;
    private final String id;
    private Sequence.@Nullable Options options;

    /** The value handed out last, and the last one of the block; equal once it is used up. */
    private long used;

    private long end;

    private long size;
    private long takenAt;

    SequenceBlockAllocator(SequenceCounterTable table, String id) {
        this.table = table;
        this.id = id;
    }

    /** The supplier tells where the sequence stands if nobody has used it yet. */
    synchronized long next(Sequence sequence, Supplier<SequencePosition> initial) {
        boolean young =
                System.nanoTime() - takenAt < LIFE_NANOS && sequence.options().equals(options);
        if (young && used != end) {
            used += sequence.options().increment();
            return used;
        }
        size = young ? Math.min(4 * size, LARGEST_BLOCK) : 1;
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            Optional<SequencePosition> stored = table.read(id);
            long first = (isOurs(stored) ? new SequencePosition(used, true) : stored.orElseGet(initial)).next(sequence);
            long last = first
                    + sequence.options().increment()
                            * SequencePosition.valuesAfter(first, sequence.options(), size - 1);
            if (table.move(id, stored, new SequencePosition(last, true))) {
                options = sequence.options();
                used = first;
                end = last;
                takenAt = System.nanoTime();
                return first;
            }
        }
        throw busy(sequence);
    }

    private boolean isOurs(Optional<SequencePosition> stored) {
        return used != end && stored.equals(Optional.of(new SequencePosition(end, true)));
    }

    synchronized void set(Sequence sequence, SequencePosition position) {
        used = end;
        options = null;
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            if (table.move(id, table.read(id), position)) {
                return;
            }
        }
        throw busy(sequence);
    }

    /** Moves the sequence on to a position, unless it has passed that or has never been used. */
    void skipTo(Sequence sequence, SequencePosition position) {
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            Optional<SequencePosition> stored = table.read(id);
            if (stored.isEmpty()
                    || !position.isBeyond(stored.get(), sequence.options())
                    || table.move(id, stored, position)) {
                return;
            }
        }
        throw busy(sequence);
    }

    synchronized void giveBack() {
        long last = used;
        used = end;
        if (last != end) {
            table.move(id, Optional.of(new SequencePosition(end, true)), new SequencePosition(last, true));
        }
    }

    private static SqlError busy(Sequence sequence) {
        return SqlState.LOCK_NOT_AVAILABLE.error(
                "could not advance sequence \"" + sequence.name() + "\": its row in intarsia_counters stays locked");
    }
}

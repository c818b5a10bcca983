package io.intarsia.federation.execute.window;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowEvaluator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one partition, and the place of the current one. An entry is an input row, then the values that the
 * calls need of it, and last the number of its group of peers.
 */
final class WindowPartition implements AutoCloseable {
    private final RowBuffer entries;
    private final RowBuffer.Cursor currentCursor;
    private final Seeker peerSeeker;
    private @Nullable Object[] entry = RowEvaluator.NO_ROW;
    private long position = -1;
    private long peersStart;
    private long peersEnd;

    WindowPartition(RowBuffer entries) {
        this.entries = entries;
        this.currentCursor = entries.cursor();
        this.peerSeeker = new Seeker();
    }

    /** Moves to the next entry, if there is one. */
    boolean advance() {
        if (position + 1 >= size()) {
            return false;
        }
        entry = currentCursor.get(++position);
        if (position == peersEnd) {
            long group = groupOf(entry);
            peersStart = position;
            peersEnd = peerSeeker.seek(other -> groupOf(other) > group);
        }
        return true;
    }

    long size() {
        return entries.size();
    }

    @Nullable
    Object[] entry() {
        return entry;
    }

    long position() {
        return position;
    }

    long peersStart() {
        return peersStart;
    }

    /** The position after the current entry's last peer. */
    long peersEnd() {
        return peersEnd;
    }

    RowBuffer.Cursor cursor() {
        return entries.cursor();
    }

    Seeker seeker() {
        return new Seeker();
    }

    @Override
    public void close() {
        entries.close();
    }

    static long groupOf(@Nullable Object[] entry) {
        return (Long) requireNonNull(entry[entry.length - 1]);
    }

    /** A position that only moves forward. */
    final class Seeker {
        private final RowBuffer.Cursor cursor = entries.cursor();
        private long at;

        /** Moves on to the first entry that passes the test, or to the end. */
        long seek(Predicate<@Nullable Object[]> test) {
            while (at < size() && !test.test(cursor.get(at))) {
                at++;
            }
            return at;
        }
    }
}

package io.intarsia.federation.execute.fetch;

import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.site.SiteThreads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Fetches from cursors in the background, with one thread for each site that has work.
 *
 * <p>A thread makes one fetch at a time and never waits for the reader: when there is no room for more rows it ends.
 * The reader, when it lacks rows, either waits for a fetch that is under way or makes it itself. So nothing can
 * deadlock, however many cursors share a connection and in whatever order they are read.
 *
 * <p>One lock guards all state. A cursor is touched outside it only by the thread that marked it busy.
 */
final class ReadAhead {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Map<String, Lane> lanes = new HashMap<>();
    private final long allowance;
    private final Consumer<Throwable> failures;
    private long buffered;
    private int firstFetchesDue;
    private boolean paused;

    /** The cursors of one site that want a fetch. */
    private static final class Lane {
        final Deque<Feed> waiting = new ArrayDeque<>();
        boolean running;
    }

    private record Batch(
            List<@Nullable Object[]> rows,
            long bytes,
            boolean last,
            @Nullable Throwable failure) {}

    /** Each failure in the background is told to {@code failures} at once, and thrown when its place is reached. */
    ReadAhead(long allowance, Consumer<Throwable> failures) {
        this.allowance = allowance;
        this.failures = failures;
    }

    /** Begins to fetch from the cursor, until about {@code share} bytes of its rows wait to be read. */
    Rows start(SiteCursor cursor, long share) {
        lock.lock();
        try {
            Lane lane = lanes.computeIfAbsent(cursor.site(), site -> new Lane());
            Feed feed = new Feed(cursor, lane, share);
            if (lane.waiting.isEmpty()) {
                feed.due = true;
                firstFetchesDue++;
            }
            lane.waiting.add(feed);
            paused = false;
            wake(lane);
            return feed;
        } finally {
            lock.unlock();
        }
    }

    /** Waits until every site has answered its first query. */
    void awaitFirstFetches() {
        await(() -> firstFetchesDue == 0 || paused);
    }

    /** Waits until no thread is at work. None starts until the reader takes more rows. */
    void pause() {
        await(() -> {
            paused = true;
            return lanes.values().stream().noneMatch(lane -> lane.running);
        });
    }

    boolean isRunning() {
        lock.lock();
        try {
            return lanes.values().stream().anyMatch(lane -> lane.running);
        } finally {
            lock.unlock();
        }
    }

    private void await(BooleanSupplier condition) {
        lock.lock();
        try {
            while (!condition.getAsBoolean()) {
                changed.awaitUninterruptibly();
            }
        } finally {
            lock.unlock();
        }
    }

    private void wake(Lane lane) {
        if (!lane.running && hasWork(lane)) {
            SiteThreads.start(() -> work(lane));
            lane.running = true;
        }
    }

    private boolean hasWork(Lane lane) {
        Feed first = lane.waiting.peek();
        return !paused && first != null && (firstFetchesDue > 0 || first.isStarving() || buffered < allowance);
    }

    private void work(Lane lane) {
        lock.lock();
        try {
            while (hasWork(lane)) {
                lane.waiting.remove().fetch();
            }
        } finally {
            lane.running = false;
            changed.signalAll();
            lock.unlock();
        }
    }

    private Batch read(SiteCursor cursor) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        long bytes = 0;
        try {
            do {
                var row = cursor.next();
                if (row == null) {
                    return new Batch(rows, bytes, true, null);
                }
                rows.add(row);
                bytes += RowSizes.of(row);
            } while (!cursor.needsSite());
            return new Batch(rows, bytes, false, null);
        } catch (RuntimeException | Error failure) {
            failures.accept(failure);
            return new Batch(List.of(), 0, true, failure);
        }
    }

    /** One cursor's rows on their way to the reader. */
    private final class Feed implements Rows {
        private final SiteCursor cursor;
        private final Lane lane;
        private final long share;
        private final Deque<Batch> ready = new ArrayDeque<>();
        private long readyBytes;
        private boolean due;
        private boolean busy;
        private boolean beingRead;
        private boolean exhausted;
        /** The batch that is being read, which only the reader touches. */
        private Rows current = NONE;

        Feed(SiteCursor cursor, Lane lane, long share) {
            this.cursor = cursor;
            this.lane = lane;
            this.share = share;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            var row = current.next();
            while (row == null) {
                Batch batch = take();
                if (batch == null) {
                    return null;
                }
                SiteThreads.rethrow(batch.failure());
                current = Rows.of(batch.rows());
                row = current.next();
            }
            return row;
        }

        /** A fetch that is under way is awaited, since cancelling it would abort the site's transaction. */
        @Override
        public void close() {
            await(() -> {
                exhausted = true;
                return !busy;
            });
            lock.lock();
            try {
                lane.waiting.remove(this);
                settleDue();
                ready.clear();
                count(-readyBytes);
            } finally {
                lock.unlock();
            }
            current = NONE;
            cursor.close();
        }

        /** Whether the reader will soon want rows that are not there, which is worth passing the allowance for. */
        private boolean isStarving() {
            return beingRead && ready.isEmpty();
        }

        private @Nullable Batch take() {
            lock.lock();
            try {
                while (ready.isEmpty() && (busy || !exhausted)) {
                    if (busy) {
                        changed.awaitUninterruptibly();
                    } else {
                        lane.waiting.remove(this);
                        fetch();
                    }
                }
                Batch batch = ready.poll();
                count(batch == null ? 0 : -batch.bytes());
                beingRead = true;
                paused = false;
                if (!busy && !exhausted && readyBytes < share) {
                    lane.waiting.remove(this);
                    lane.waiting.addFirst(this);
                }
                lanes.values().forEach(ReadAhead.this::wake);
                return batch;
            } finally {
                lock.unlock();
            }
        }

        /** Called with the lock, which it lets go of meanwhile. */
        private void fetch() {
            if (exhausted) {
                return;
            }
            busy = true;
            lock.unlock();
            Batch batch;
            try {
                batch = read(cursor);
            } finally {
                lock.lock();
                busy = false;
                settleDue();
                changed.signalAll();
            }
            ready.add(batch);
            count(batch.bytes());
            exhausted |= batch.last();
            if (!exhausted && readyBytes < share) {
                lane.waiting.add(this);
            }
        }

        private void settleDue() {
            if (due) {
                due = false;
                firstFetchesDue--;
            }
        }

        private void count(long bytes) {
            readyBytes += bytes;
            buffered += bytes;
        }
    }
}

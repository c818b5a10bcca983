package io.intarsia.federation.session;

import io.intarsia.config.QuerySettings;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A result that is longer than its first batch. It reads from the running statement until the session needs the
 * transaction for something else; then the rest is buffered, on disk if need be.
 *
 * <p>Only the reader touches the batch. All else is guarded by the session's lock.
 */
final class ResultStream implements ResultCursor {
    /** The statement from which rows are still being read. */
    interface Source {
        /** The next rows, under the statement's timeout. Fewer than were asked for means that there are no more. */
        List<@Nullable Object[]> read(int count);

        /** Ends the statement, whether or not all rows were read. */
        void finish();

        /** Ends the statement as one that has failed. */
        void fail();
    }

    private final ResultColumns heading;
    private final Lock lock;
    private final QuerySettings limits;
    private final int batchSize;
    private List<@Nullable Object[]> batch;
    private int position;
    private @Nullable Source source;
    private Rows buffered = Rows.NONE;
    private @Nullable RuntimeException failure;

    ResultStream(
            ResultColumns heading, List<@Nullable Object[]> first, Source source, Lock lock, QuerySettings limits) {
        this.heading = heading;
        this.batch = first;
        this.batchSize = first.size();
        this.source = source;
        this.lock = lock;
        this.limits = limits;
    }

    @Override
    public ResultColumns heading() {
        return heading;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (position == batch.size()) {
            lock.lock();
            try {
                batch = refill();
                position = 0;
            } finally {
                lock.unlock();
            }
        }
        return position < batch.size() ? batch.get(position++) : null;
    }

    @Override
    public void close() {
        lock.lock();
        try {
            buffered.close();
            buffered = Rows.NONE;
            endSource();
        } finally {
            lock.unlock();
        }
    }

    /** Closes it so that the reader gets an error, and never takes the rows so far for all. */
    void abandon(SqlError reason) {
        failure = reason;
        close();
    }

    /** Buffers the remaining rows and ends the statement. A failure is thrown here, and again to the reader. */
    void detach() {
        if (source == null) {
            return;
        }
        StatementMemory workspace = new StatementMemory(limits, () -> {});
        RowBuffer buffer = new RowBuffer(workspace);
        buffered = buffer.readAndClose().onClose(workspace::close);
        while (source != null) {
            pull(source, buffer::add);
        }
    }

    private List<@Nullable Object[]> refill() {
        if (failure != null) {
            throw failure;
        }
        List<@Nullable Object[]> rows = new ArrayList<>();
        if (source != null) {
            pull(source, rows::add);
            return rows;
        }
        for (var row = buffered.next(); row != null; row = rows.size() < batchSize ? buffered.next() : null) {
            rows.add(row);
        }
        if (rows.isEmpty()) {
            close();
        }
        return rows;
    }

    private void pull(Source running, Consumer<@Nullable Object[]> consumer) {
        try {
            List<@Nullable Object[]> rows = running.read(batchSize);
            rows.forEach(consumer);
            if (rows.size() < batchSize) {
                endSource();
            }
        } catch (RuntimeException | Error thrown) {
            failure = thrown instanceof RuntimeException exception
                    ? exception
                    : SqlState.INTERNAL_ERROR.error("the result is incomplete: " + thrown, thrown);
            source = null;
            buffered.close();
            running.fail();
            throw thrown;
        }
    }

    private void endSource() {
        Source running = source;
        source = null;
        if (running != null) {
            running.finish();
        }
    }
}

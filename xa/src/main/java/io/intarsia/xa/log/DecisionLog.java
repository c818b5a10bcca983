package io.intarsia.xa.log;

import io.intarsia.error.SqlState;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * This process's log. Each write holds all unfinished decisions, so one write serves every transaction that was
 * waiting for it, and finishing a transaction needs none. After a failed write the log is closed for good.
 */
public final class DecisionLog implements AutoCloseable {
    private final String id;
    private final LogContent.Writer writer;
    private final LogStore.Journal journal;
    private final AtomicLong numbers = new AtomicLong();
    private final List<Long> committed = new CopyOnWriteArrayList<>();

    /** Guarded by this, as is the journal. */
    private List<Long> written = List.of();

    private volatile boolean closed;

    DecisionLog(String id, LogContent.Writer writer, LogStore.Journal journal) {
        this.id = id;
        this.writer = writer;
        this.journal = journal;
    }

    public String id() {
        return id;
    }

    public long nextNumber() {
        return numbers.incrementAndGet();
    }

    /** If this fails, only reading the abandoned log tells whether the decision is in it. */
    public void recordCommit(long number) {
        committed.add(number);
        synchronized (this) {
            if (written.contains(number)) {
                return;
            }
            if (closed) {
                throw SqlState.IO_ERROR.error("the transaction log has been closed");
            }
            List<Long> all = List.copyOf(committed);
            try {
                journal.write(writer.text(all));
            } catch (RuntimeException failure) {
                close();
                throw failure;
            }
            written = all;
        }
    }

    /** The decisions that are on disk and not finished. */
    public synchronized Set<Long> unfinished() {
        return written.stream().filter(committed::contains).collect(Collectors.toSet());
    }

    /** Once the transaction has committed at all its sites. */
    public void forget(long number) {
        committed.remove(Long.valueOf(number));
    }

    /** Closes the log if its store has let go of it. */
    public synchronized void check() {
        if (!closed && !journal.isHeld()) {
            close();
        }
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            journal.close();
        }
    }
}

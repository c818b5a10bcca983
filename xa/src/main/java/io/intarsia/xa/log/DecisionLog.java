package io.intarsia.xa.log;

import io.intarsia.error.SqlState;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * This process's log. Each write holds all unfinished decisions, so one write serves every transaction that was
 * waiting for it, and finishing a transaction needs none. After a failed write the log is closed for good.
 */
public final class DecisionLog implements AutoCloseable {
    private final String id;
    private final String manager;
    private final Set<String> sites;
    private final LogStore.Journal journal;
    private final AtomicLong numbers = new AtomicLong();
    private final Set<Long> committed = ConcurrentHashMap.newKeySet();

    /** Guarded by this, as is the journal. */
    private Set<Long> written = Set.of();

    private volatile boolean closed;

    DecisionLog(String id, String manager, Set<String> sites, LogStore.Journal journal) {
        this.id = id;
        this.manager = manager;
        this.sites = sites;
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
            Set<Long> all = Set.copyOf(committed);
            try {
                journal.write(new LogContent(manager, sites, all).format());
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
        committed.remove(number);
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

package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks a few sites at once from one thread, since waking another thread takes as long as a short request.
 *
 * <p>JDBC can only send and wait in one call. So when a request has gone out and its socket is about to wait, the socket
 * first starts the work for the next site, further down the same stack. The answers are thus read last to first.
 */
public final class OverlappedRequests {
    /** With more, one thread is busy for longer than others take to wake. */
    public static final int MOST_SITES = 7;

    private static final ThreadLocal<@Nullable OverlappedRequests> CURRENT = new ThreadLocal<>();

    private final Iterator<Runnable> waiting;
    private boolean sending;
    private @Nullable Throwable failure;

    private OverlappedRequests(Iterator<Runnable> waiting) {
        this.waiting = waiting;
    }

    /** Runs all steps, no two of which may use the same connection, and then throws the earliest failure. */
    public static void runAll(List<Runnable> steps) {
        OverlappedRequests overlap = new OverlappedRequests(steps.iterator());
        OverlappedRequests outer = CURRENT.get();
        CURRENT.set(overlap);
        try {
            overlap.runRest();
        } finally {
            CURRENT.set(outer);
        }
        if (overlap.failure instanceof Error error) {
            throw error;
        } else if (overlap.failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /**
     * Marks the request during which the other steps may run. Any other, such as a pool's check of a connection, may be
     * made under a lock or on a connection that they need too.
     */
    public static <T extends @Nullable Object> T request(JdbcCall<T> request) throws SQLException {
        OverlappedRequests overlap = CURRENT.get();
        if (overlap == null) {
            return request.call();
        }
        overlap.sending = true;
        try {
            return request.call();
        } finally {
            overlap.sending = false;
        }
    }

    public static boolean isUnderWay() {
        return CURRENT.get() != null;
    }

    /** For a socket that is about to wait. Throws nothing, for the caller is in the midst of another site's request. */
    public static void meanwhile() {
        OverlappedRequests overlap = CURRENT.get();
        if (overlap != null && overlap.sending) {
            overlap.sending = false;
            overlap.runRest();
        }
    }

    private void runRest() {
        while (waiting.hasNext()) {
            try {
                waiting.next().run();
            } catch (RuntimeException | Error thrown) {
                failure = failure == null ? thrown : failure;
            }
        }
    }
}

package io.intarsia.xa.engine;

import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks a few sites at once from one thread, since waking another thread takes as long as a short request.
 *
 * <p>JDBC can only send and wait in one call. So when a request has gone out and its socket is about to wait, the socket
 * first starts the work for the next site, further down the same stack. The answers are thus read last to first.
 */
public final class Overlap<T> {
    /** With more, one thread is busy for longer than others take to wake. */
    public static final int MOST_SITES = 7;

    private static final ThreadLocal<@Nullable Overlap<?>> CURRENT = new ThreadLocal<>();

    private final Iterator<T> waiting;
    private final Consumer<T> work;
    private boolean sending;
    private @Nullable Throwable failure;

    private Overlap(Iterator<T> waiting, Consumer<T> work) {
        this.waiting = waiting;
        this.work = work;
    }

    /** Does the work for all items, each of which must have a connection to itself, and then throws the earliest failure. */
    public static <T> void forAll(List<T> items, Consumer<T> work) {
        Overlap<T> overlap = new Overlap<>(items.iterator(), work);
        Overlap<?> outer = CURRENT.get();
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
     * Marks the request during which the other items may run. Any other, such as a pool's check of a connection, may be
     * made under a lock or on a connection that they need too.
     */
    public static <T extends @Nullable Object> T request(Call<T> request) throws SQLException {
        Overlap<?> overlap = CURRENT.get();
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

    /** Whether a socket that is about to wait should call {@link #meanwhile}. */
    static boolean hasWork() {
        Overlap<?> overlap = CURRENT.get();
        return overlap != null && overlap.sending && overlap.waiting.hasNext();
    }

    /** Throws nothing, for the caller is in the midst of another site's request. */
    static void meanwhile() {
        Overlap<?> overlap = CURRENT.get();
        if (overlap != null) {
            overlap.sending = false;
            overlap.runRest();
        }
    }

    private void runRest() {
        while (waiting.hasNext()) {
            try {
                work.accept(waiting.next());
            } catch (RuntimeException | Error thrown) {
                failure = failure == null ? thrown : failure;
            }
        }
    }
}

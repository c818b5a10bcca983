package io.intarsia.xa.site;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Where this process's readers queue for a commit gate, which they can close only one at a time. Waiting at the site
 * would take a connection to every site for each of them. It only saves work, so whoever has waited long goes on.
 */
public final class CommitGateQueue {
    private static final long LONGEST_WAIT_MILLIS = 200;

    /** One reader at the gate, and one ready behind it. */
    private final Semaphore places = new Semaphore(2, true);

    public <T> T pass(Supplier<T> closing) {
        boolean placed = false;
        try {
            placed = places.tryAcquire(LONGEST_WAIT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
        try {
            return closing.get();
        } finally {
            if (placed) {
                places.release();
            }
        }
    }
}

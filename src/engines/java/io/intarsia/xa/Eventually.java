package io.intarsia.xa;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Waits for what other threads and processes bring about. */
final class Eventually {
    private static final Duration LIMIT = Duration.ofSeconds(30);
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        return thread;
    });

    private Eventually() {}

    static void holds(BooleanSupplier condition) {
        holds(condition, Duration.ofMillis(20));
    }

    /** A site that is being reopened fails the condition for a moment. */
    static void holds(BooleanSupplier condition, Duration pause) {
        long start = System.nanoTime();
        RuntimeException last = null;
        while (System.nanoTime() - start < LIMIT.toNanos()) {
            try {
                if (condition.getAsBoolean()) {
                    return;
                }
            } catch (IllegalStateException failure) {
                last = failure;
            }
            pause(pause);
        }
        throw new AssertionError("the condition never held", last);
    }

    static void pause(Duration time) {
        Bank.unchecked(() -> {
            Thread.sleep(time.toMillis());
            return true;
        });
    }

    /** Runs the work on another thread. The result is "ok" or the SQLState. */
    static CompletableFuture<String> outcome(Runnable work) {
        return CompletableFuture.supplyAsync(() -> Client.outcome(work), THREADS)
                .orTimeout(LIMIT.toSeconds(), TimeUnit.SECONDS);
    }
}

package io.intarsia.federation.session;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Permits that come back at a steady rate, and of which some can be saved up. Safe for any number of threads. */
final class RateLimit {
    private final long interval;
    private final long saved;

    /** When all permits will be back. */
    private final AtomicLong fullAt = new AtomicLong(System.nanoTime());

    RateLimit(Duration interval, int burst) {
        this.interval = interval.toNanos();
        this.saved = this.interval * burst;
    }

    boolean tryAcquire() {
        long now = System.nanoTime();
        long before = fullAt.get();
        long owed = Math.max(before - now, 0) + interval;
        return owed <= saved && fullAt.compareAndSet(before, now + owed);
    }
}

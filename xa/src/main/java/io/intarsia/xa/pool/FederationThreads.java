package io.intarsia.xa.pool;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One federation's threads. All are daemons, none starts before it is needed, and all end on closing. */
public final class FederationThreads implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(FederationThreads.class);

    private final ScheduledThreadPoolExecutor timer;
    private final ExecutorService workers;
    private final ThreadFactory factory;

    public FederationThreads(String federation) {
        AtomicInteger count = new AtomicInteger();
        factory = work -> {
            Thread thread = new Thread(work, "intarsia-" + federation + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        };
        timer = new ScheduledThreadPoolExecutor(1, factory, new ThreadPoolExecutor.DiscardPolicy());
        timer.setRemoveOnCancelPolicy(true);
        timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        workers = Executors.newCachedThreadPool(factory);
    }

    ThreadFactory factory() {
        return factory;
    }

    ScheduledExecutorService timer() {
        return timer;
    }

    /** Runs the task on a worker after the delay, unless the federation is closed by then. */
    public void after(Duration delay, Runnable task) {
        var unused =
                timer.schedule(() -> workers.execute(() -> runLogged(task)), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Runs the task again and again, with this pause after each run. */
    public void repeat(Duration pause, Runnable task) {
        after(pause, () -> {
            runLogged(task);
            repeat(pause, task);
        });
    }

    private static void runLogged(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException failure) {
            LOGGER.warn("A background task failed", failure);
        }
    }

    /** Does the work for all items at once, the first on this thread. It waits for all, interrupted or not. */
    public <T> void forAll(List<T> items, Consumer<T> work) {
        if (items.isEmpty()) {
            return;
        }
        CompletableFuture<?>[] others = new CompletableFuture<?>[items.size() - 1];
        for (int index = 0; index < others.length; index++) {
            T item = items.get(index + 1);
            others[index] = CompletableFuture.runAsync(() -> work.accept(item), this::start);
        }
        try {
            work.accept(items.get(0));
        } finally {
            join(CompletableFuture.allOf(others));
        }
    }

    private void start(Runnable task) {
        try {
            workers.execute(task);
        } catch (RejectedExecutionException closed) {
            task.run();
        }
    }

    private static void join(CompletableFuture<Void> all) {
        try {
            all.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw wrapped;
        }
    }

    /** Interrupts nobody: an interrupt during file access would close an embedded database. */
    @Override
    public void close() {
        timer.shutdown();
        workers.shutdown();
    }
}

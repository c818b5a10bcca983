package io.intarsia.federation.site;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The daemon threads that wait for sites beside the caller's. An idle one soon ends, so nothing has to stop them. */
public final class SiteThreads {
    private static final int IDLE_SECONDS = 1;
    private static final AtomicInteger NUMBERS = new AtomicInteger();
    private static final ExecutorService POOL = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            work -> daemon(work, "intarsia-site-" + NUMBERS.incrementAndGet()));

    private SiteThreads() {}

    public static void start(Runnable work) {
        POOL.execute(work);
    }

    public static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }

    /**
     * Does the work for each item: for the items of one site in order, and for all sites at once, the first on this
     * thread. It returns only when all have ended, and then throws the earliest failure, if any. After a failure no
     * further item is begun.
     *
     * @return the results in the order of the items
     */
    public static <I, R> List<R> atOnce(List<I> items, Function<I, String> site, Function<I, R> work) {
        if (items.size() <= 1) {
            return items.isEmpty() ? List.of() : List.of(work.apply(items.get(0)));
        }
        Map<String, List<Integer>> bySite = new LinkedHashMap<>();
        for (int index = 0; index < items.size(); index++) {
            bySite.computeIfAbsent(site.apply(items.get(index)), name -> new ArrayList<>())
                    .add(index);
        }
        Map<Integer, R> results = new ConcurrentHashMap<>();
        AtomicReference<Throwable> earliest = new AtomicReference<>();
        runAll(bySite.values().stream()
                .<Runnable>map(indexes -> () -> {
                    try {
                        for (int index : indexes) {
                            if (earliest.get() == null) {
                                results.put(index, work.apply(items.get(index)));
                            }
                        }
                    } catch (RuntimeException | Error failure) {
                        earliest.compareAndSet(null, failure);
                    }
                })
                .toList());
        rethrow(earliest.get());
        return IntStream.range(0, items.size()).mapToObj(results::get).toList();
    }

    /** Throws what another thread caught, if anything: an unchecked exception or an error. */
    public static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        } else if (failure != null) {
            throw (RuntimeException) failure;
        }
    }

    private static void runAll(List<Runnable> tasks) {
        List<CompletableFuture<Void>> others = new ArrayList<>();
        try {
            tasks.subList(1, tasks.size()).forEach(task -> others.add(CompletableFuture.runAsync(task, POOL)));
            tasks.get(0).run();
        } finally {
            others.forEach(CompletableFuture::join);
        }
    }
}

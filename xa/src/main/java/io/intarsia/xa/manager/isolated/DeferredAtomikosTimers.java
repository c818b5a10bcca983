package io.intarsia.xa.manager.isolated;

import com.atomikos.thread.TaskManager;
import com.atomikos.timing.AlarmTimer;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Atomikos's thread pool, changed so that a transaction's timer starts only if the transaction outlasts its commit.
 * Left to itself, Atomikos wakes a thread at the beginning and again at the end of each.
 */
final class DeferredAtomikosTimers extends ThreadPoolExecutor {
    private static final ThreadLocal<@Nullable List<AlarmTimer>> HELD = new ThreadLocal<>();

    DeferredAtomikosTimers() {
        super(0, Integer.MAX_VALUE, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), DeferredAtomikosTimers::daemon);
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "intarsia-atomikos");
        thread.setContextClassLoader(DeferredAtomikosTimers.class.getClassLoader());
        thread.setDaemon(true);
        return thread;
    }

    /** Atomikos has no setting for it. A release without this field keeps its own pool, and is only slower. */
    void install() {
        try {
            Field pool = TaskManager.class.getDeclaredField("executor");
            pool.setAccessible(true);
            pool.set(TaskManager.SINGLETON, this);
        } catch (ReflectiveOperationException | IllegalArgumentException other) {
            LoggerFactory.getLogger(DeferredAtomikosTimers.class).debug("Atomikos keeps its own thread pool", other);
        }
    }

    /** Holds back the timers that this thread creates. */
    void hold() {
        HELD.set(new ArrayList<>(1));
    }

    /** Starts those that have not been stopped meanwhile. */
    void release() {
        List<AlarmTimer> held = HELD.get();
        HELD.set(null);
        for (AlarmTimer timer : held == null ? List.<AlarmTimer>of() : held) {
            if (timer.isActive() && !isShutdown()) {
                execute(timer);
            }
        }
    }

    @Override
    public void execute(Runnable task) {
        List<AlarmTimer> held = HELD.get();
        if (held != null && task instanceof AlarmTimer timer) {
            held.add(timer);
        } else {
            super.execute(task);
        }
    }
}

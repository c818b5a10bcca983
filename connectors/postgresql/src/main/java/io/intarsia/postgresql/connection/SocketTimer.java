package io.intarsia.postgresql.connection;

import java.io.Closeable;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Closes a socket whose wait has passed its deadline. Waits that end in time share one alarm, and so wake no thread. */
final class SocketTimer {
    /** After a pause of the whole process, or a wait for other sites, the answer may be there and just not yet taken. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final ScheduledThreadPoolExecutor ALARMS = newAlarms();

    private final Closeable socket;
    private boolean waiting;
    private boolean overdue;
    private boolean expired;
    private long deadline;
    private @Nullable Future<?> alarm;
    private long alarmTime;

    SocketTimer(Closeable socket) {
        this.socket = socket;
    }

    /** The deadline is by {@link System#nanoTime}. */
    synchronized void start(long newDeadline) {
        waiting = true;
        overdue = false;
        deadline = newDeadline;
        if (alarm == null || deadline - alarmTime < 0) {
            setAlarm();
        }
    }

    synchronized void stop() {
        waiting = false;
    }

    /** What to throw for the socket's failure. A timeout is reported once, since pgjdbc may read again after one. */
    synchronized IOException explain(IOException failure) {
        boolean timedOut = expired;
        expired = false;
        return timedOut ? new SocketTimeoutException("no answer in time") : failure;
    }

    /** Drops the alarm, which would keep the timer's thread alive. */
    synchronized void cancel() {
        if (alarm != null) {
            alarm.cancel(false);
            alarm = null;
        }
    }

    private void setAlarm() {
        cancel();
        alarmTime = deadline;
        alarm = ALARMS.schedule(this::ring, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    private void ring() {
        try {
            if (expires()) {
                socket.close();
            }
        } catch (IOException failure) {
            LoggerFactory.getLogger(SocketTimer.class)
                    .debug("A silent connection did not close in good order", failure);
        }
    }

    private synchronized boolean expires() {
        cancel();
        if (!waiting) {
            return false;
        }
        long now = System.nanoTime();
        if (now - deadline >= 0) {
            if (overdue) {
                expired = true;
                return true;
            }
            overdue = true;
            deadline = now + GRACE_NANOS;
        }
        setAlarm();
        return false;
    }

    private static ScheduledThreadPoolExecutor newAlarms() {
        ScheduledThreadPoolExecutor alarms = new ScheduledThreadPoolExecutor(1, work -> {
            Thread thread = new Thread(work, "intarsia-socket-timer");
            thread.setDaemon(true);
            return thread;
        });
        alarms.setRemoveOnCancelPolicy(true);
        alarms.setKeepAliveTime(1, TimeUnit.SECONDS);
        alarms.allowCoreThreadTimeOut(true);
        return alarms;
    }
}

package io.intarsia.federation.session;

import io.intarsia.config.LayoutFile;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.parse.Parser;
import io.intarsia.xa.site.Credentials;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The federations that are open in this JVM: one for each layout and credentials, so that no user gets another's
 * connections, catalog or plans. The lock on {@link #OPEN} guards all counts, and is never held while a file or a site
 * is read.
 */
public final class Federations {
    /** The connection property that names the user. */
    public static final String USER = "user";

    /** The connection property that holds the password. */
    public static final String PASSWORD = "password";

    /** How long an unused federation stays open, for programs that open one connection after another. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private static final List<Entry> OPEN = new ArrayList<>();
    private static final ScheduledThreadPoolExecutor TIMER = newTimer();

    static {
        // Loading these classes takes as long as reading the file and connecting, and can be done meanwhile.
        SiteThreads.start(() -> Parser.command("select 1"));
    }

    private Federations() {}

    /**
     * Opens a federation or shares an open one. The file is read each time, so a new lease sees a changed file while
     * older ones keep the layout that they had.
     *
     * @param location as for {@link LayoutFile#read}
     */
    public static Lease lease(String location, Map<String, String> properties) {
        Lease lease = leaseUnverified(location, properties);
        try {
            lease.federation().layouts().current();
            return lease;
        } catch (RuntimeException | Error failure) {
            lease.closeWithoutLingering();
            throw failure;
        }
    }

    /** The same without comparing the file with the data, for those who are to find out how the two differ. */
    public static Lease leaseUnverified(String location, Map<String, String> properties) {
        Credentials credentials = new Credentials(
                Optional.ofNullable(properties.get(USER)), Optional.ofNullable(properties.get(PASSWORD)));
        LayoutFile file = lastRead(location)
                .map(last -> last.reread(location, properties))
                .orElseGet(() -> LayoutFile.read(location, properties));
        Entry entry = enter(location, file, credentials);
        try {
            closeIdle(other ->
                    other.location.equals(location) && !other.file.layout().equals(file.layout()));
            return new Lease(entry, entry.open());
        } catch (RuntimeException | Error failure) {
            leave(entry, false);
            throw failure;
        }
    }

    /** Closes at once the federations that nobody uses. */
    public static void closeIdle() {
        closeIdle(entry -> true);
    }

    static Future<?> later(Duration delay, Runnable work) {
        return TIMER.schedule(work, delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static Optional<LayoutFile> lastRead(String location) {
        synchronized (OPEN) {
            return OPEN.stream()
                    .filter(entry -> entry.location.equals(location))
                    .reduce((older, newer) -> newer)
                    .map(entry -> entry.file);
        }
    }

    private static Entry enter(String location, LayoutFile file, Credentials credentials) {
        synchronized (OPEN) {
            Entry entry = OPEN.stream()
                    .filter(open -> open.credentials.equals(credentials)
                            && open.file.layout().equals(file.layout()))
                    .findFirst()
                    .orElse(null);
            if (entry == null) {
                entry = new Entry(location, file, credentials);
                OPEN.add(entry);
            } else if (entry.expiry != null) {
                entry.expiry.cancel(false);
            }
            entry.users++;
            return entry;
        }
    }

    private static void leave(Entry entry, boolean linger) {
        synchronized (OPEN) {
            entry.lingers &= linger;
            if (--entry.users == 0 && entry.lingers) {
                entry.expiry = later(LINGER, () -> closeIdle(entry::equals));
                return;
            }
        }
        closeIdle(entry::equals);
    }

    private static void closeIdle(Predicate<Entry> chosen) {
        List<Entry> idle;
        synchronized (OPEN) {
            idle = OPEN.stream()
                    .filter(entry -> entry.users == 0 && chosen.test(entry))
                    .toList();
            OPEN.removeAll(idle);
        }
        idle.forEach(Entry::close);
    }

    private static ScheduledThreadPoolExecutor newTimer() {
        ScheduledThreadPoolExecutor timer =
                new ScheduledThreadPoolExecutor(1, work -> SiteThreads.daemon(work, "intarsia-housekeeping"));
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(100, TimeUnit.MILLISECONDS);
        timer.allowCoreThreadTimeOut(true);
        return timer;
    }

    /** Keeps a federation open. Closing it twice does no harm. */
    public static final class Lease implements AutoCloseable {
        private final Entry entry;
        private final Federation federation;
        private final AtomicBoolean closed = new AtomicBoolean();

        private Lease(Entry entry, Federation federation) {
            this.entry = entry;
            this.federation = federation;
        }

        public Federation federation() {
            return federation;
        }

        /** A second lease on the same federation. This one must still be open. */
        public Lease another() {
            synchronized (OPEN) {
                entry.users++;
            }
            return new Lease(entry, federation);
        }

        /** After the last lease, the federation stays open for a moment in case another follows. */
        @Override
        public void close() {
            if (closed.compareAndSet(false, true)) {
                leave(entry, true);
            }
        }

        /** Has the federation close as soon as its last lease does, which may be this one. */
        public void closeWithoutLingering() {
            if (closed.compareAndSet(false, true)) {
                leave(entry, false);
            }
        }
    }

    /** A federation, which the first of its users opens while the others wait. */
    private static final class Entry {
        final String location;
        final LayoutFile file;
        final Credentials credentials;
        int users;
        boolean lingers = true;

        @Nullable
        Future<?> expiry;

        private @Nullable Federation federation;

        Entry(String location, LayoutFile file, Credentials credentials) {
            this.location = location;
            this.file = file;
            this.credentials = credentials;
        }

        synchronized Federation open() {
            if (federation == null) {
                federation = Federation.open(file.layout(), credentials);
            }
            return federation;
        }

        synchronized void close() {
            if (federation != null) {
                federation.close();
            }
        }
    }
}

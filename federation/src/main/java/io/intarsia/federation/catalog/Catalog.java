package io.intarsia.federation.catalog;

import io.intarsia.config.Layout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;

/**
 * The virtual schema of one federation, as one user sees it. Safe for any number of threads.
 *
 * <p>A snapshot is trusted for one {@link #LEASE} from the moment at which the notes and the sites' catalogs were last seen to be unchanged. While
 * statements keep coming, the lease is renewed in the background, so they pay for one reading of the clock.
 */
public final class Catalog implements AutoCloseable {
    /** How long another process may go on without knowing of a change. */
    public static final Duration LEASE = Duration.ofMillis(500);

    private static final long LEASE_NANOS = LEASE.toNanos();

    /** The age at which a lease is renewed in the background: late, since each renewal asks all sites. */
    private static final long RENEWAL_NANOS = LEASE_NANOS * 4 / 5;
    /** How often all sites are read again, for the rare change that no {@link CatalogVersion} shows. */
    private static final long RELOAD_NANOS = Duration.ofMinutes(1).toNanos();
    /** Counts the changes made by this process, so that its other federations over the same sites need no lease to end. */
    private static final AtomicLong LOCAL_CHANGES = new AtomicLong();

    /** The state gives the same schema as the snapshot's own, but may be of a later reading. */
    private record Lease(SchemaSnapshot snapshot, CatalogState catalogState, long since, long localChanges) {}

    private final TableLocations locations;
    private final Sites sites;
    private final CatalogLoader loader;
    private final CatalogVersionPoll poll;
    private final Collation collation;
    private final List<String> settings;
    private final SchemaDefinitions.Memos memos = new SchemaDefinitions.Memos();
    private final StatisticsCache estimates = new StatisticsCache();
    private final ReentrantLock reading = new ReentrantLock();
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile boolean closed;
    private volatile Lease lease;
    private volatile long reloaded = System.nanoTime();

    private Catalog(Layout layout, Sites sites, List<String> settings) {
        this.settings = List.copyOf(settings);
        this.locations = new TableLocations(layout);
        this.sites = sites;
        this.loader = new CatalogLoader(locations, sites);
        this.poll = new CatalogVersionPoll(sites);
        this.collation = Collation.of(layout.collation());
        long changes = LOCAL_CHANGES.get();
        long start = System.nanoTime();
        CatalogState catalogState = loader.update(CatalogState.NONE, true, Set.of());
        this.lease = new Lease(snapshot(catalogState), catalogState, start, changes);
    }

    /**
     * Reads the sites that are up, and checks the file's layout against them.
     *
     * @param settings the names that {@code pg_settings} lists
     */
    public static Catalog open(Layout layout, Sites sites, List<String> settings) {
        Catalog catalog = new Catalog(layout, sites, settings);
        FormerLayouts.requireUsable(catalog.locations, catalog.lease.catalogState());
        for (SchemaTableName table : catalog.locations.listed()) {
            try {
                catalog.lease.snapshot().verify(table);
            } catch (SqlError failure) {
                // A table that is out of reach, or not wholly created, fails only the statements that use it.
                if (failure.is(SqlState.CONFIG_FILE_ERROR)) {
                    throw failure;
                }
            }
        }
        return catalog;
    }

    /** The schema as the sites have it now, with no check of the file, for those who are about to change the layout. */
    public static SchemaSnapshot inspect(Layout layout, Sites sites, UnaryOperator<CatalogState> supposition) {
        try (Catalog catalog = new Catalog(layout, sites, List.of())) {
            return catalog.snapshot(supposition.apply(catalog.lease.catalogState()));
        }
    }

    /** Whether a failure says that a site cannot be reached for now. */
    public static boolean isOutage(SqlError failure) {
        return failure.code().startsWith("08")
                || failure.code().startsWith("57P")
                || failure.is(SqlState.TOO_MANY_CONNECTIONS);
    }

    /**
     * The committed schema. It is the same object until something changes, so a plan is valid while the snapshot that
     * it was made from is current. This is cheap enough to call for every statement.
     */
    public SchemaSnapshot current() {
        Lease held = lease;
        long age = System.nanoTime() - held.since();
        if (age >= LEASE_NANOS
                || held.localChanges() != LOCAL_CHANGES.get()
                || loader.canLearnMore(held.catalogState())) {
            return renew(false, Set.of());
        }
        if (age >= RENEWAL_NANOS && renewing.compareAndSet(false, true)) {
            SiteThreads.start(this::renewInBackground);
        }
        return held.snapshot();
    }

    /** Reads all sites again, to notice what was changed there directly, and gives the then current schema. */
    public SchemaSnapshot refresh() {
        // The first reading is without the lock, so that a slow site holds up no other statement unless something has
        // changed.
        CatalogState known = lease.catalogState();
        return loader.update(known, true, Set.of()).sameAs(known) ? current() : renew(true, Set.of());
    }

    /** The schema with all that has changed at the sites by now. It costs one round trip if nothing has. */
    public SchemaSnapshot recheck() {
        Set<String> altered = poll.start(lease.catalogState(), true).get();
        return altered.isEmpty() ? current() : renew(false, altered);
    }

    /** The committed schema as it is now, whatever is left of the lease. */
    public SchemaSnapshot latest() {
        return renew(false, Set.of());
    }

    /** To be called when this process has committed a change. */
    public void changed() {
        LOCAL_CHANGES.incrementAndGet();
    }

    /** Returns when every other process will see what has just been committed before it begins another statement. */
    public void awaitOtherProcesses() {
        long deadline = System.nanoTime() + LEASE_NANOS;
        if (loader.mayHaveCompany()) {
            while (deadline - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(deadline - System.nanoTime());
            }
        }
    }

    /** Drops the statistics, and by a new snapshot the plans that were made from them. */
    public void forgetStatistics() {
        reading.lock();
        try {
            estimates.forget();
            lease = new Lease(
                    snapshot(lease.catalogState()), lease.catalogState(), lease.since(), lease.localChanges());
        } finally {
            reading.unlock();
        }
    }

    /** The schema that this state gives. */
    public SchemaSnapshot snapshot(CatalogState catalogState) {
        return new SchemaSnapshot(
                new SchemaDefinitions(locations, catalogState, memos), collation, sites, estimates, settings);
    }

    public Sites sites() {
        return sites;
    }

    private SchemaSnapshot renew(boolean everything, Set<String> knownAltered) {
        long asked = System.nanoTime();
        reading.lock();
        try {
            CatalogState known = lease.catalogState();
            // A renewal that began after this call did has seen all that this call must see.
            if (closed || (!everything && knownAltered.isEmpty() && lease.since() - asked > 0)) {
                return lease.snapshot();
            }
            long changes = LOCAL_CHANGES.get();
            long start = System.nanoTime();
            Supplier<Set<String>> polled = poll.start(known, false);
            boolean outdated = everything || loader.canLearnMore(known) || loader.hasChanged(known);
            Set<String> altered = new HashSet<>(knownAltered);
            altered.addAll(polled.get());
            CatalogState fresh = outdated || !altered.isEmpty() ? loader.update(known, everything, altered) : known;
            boolean same = fresh.sameAs(known);
            if (!same) {
                FormerLayouts.requireUsable(locations, fresh);
                estimates.forget();
            }
            lease = new Lease(same ? lease.snapshot() : snapshot(fresh), fresh, start, changes);
            return lease.snapshot();
        } finally {
            reading.unlock();
        }
    }

    private void renewInBackground() {
        try {
            try {
                renew(false, Set.of());
            } finally {
                renewing.set(false);
            }
            if (!closed && System.nanoTime() - reloaded >= RELOAD_NANOS) {
                reloaded = System.nanoTime();
                refresh();
            }
        } catch (SqlError failure) {
            LoggerFactory.getLogger(Catalog.class)
                    .debug("The schema could not be read again in the background", failure);
        }
    }

    /** Waits for a renewal that is under way, and starts no more. */
    @Override
    public void close() {
        reading.lock();
        try {
            closed = true;
        } finally {
            reading.unlock();
        }
    }
}

package io.intarsia.xa.pool;

import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteConnectionFactory;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.connection.SiteLogin;
import io.intarsia.xa.connection.XaConnector;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A site as its connections know it: the pools, which open on first use, and whether it answers. */
public final class SiteEndpoint implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(SiteEndpoint.class);
    private static final Duration GUESSED_LATENCY = Duration.ofNanos(200_000);
    private static final Duration PROBE_PAUSE = Duration.ofMillis(500);
    private static final Duration PROMOTION_PAUSE = Duration.ofMillis(500);
    private static final int LATENCY_SAMPLES = 2;

    /** From these on, a thread for each site is quicker than one short round trip after another. */
    private static final Duration FAR = Duration.ofMillis(1);

    private static final int MANY = 8;

    /** Work on a borrowed connection. */
    @FunctionalInterface
    public interface Work<T extends @Nullable Object> {
        T run(SiteConnection link) throws SQLException;
    }

    private final SiteLogin login;
    private final String productName;
    private final SiteConnectionFactory connector;
    private final SiteErrors errors;
    private final FederationThreads threads;

    private final Map<PoolPurpose, SiteConnectionPool> pools = new ConcurrentHashMap<>();
    private final Set<SiteConnection> links = ConcurrentHashMap.newKeySet();
    private final InternalTableCache tables = new InternalTableCache(this);
    private final AtomicLong schemaVersion = new AtomicLong();
    private final AtomicBoolean probing = new AtomicBoolean();
    private final AtomicBoolean contacted = new AtomicBoolean();
    private volatile @Nullable SqlError refusal;
    private volatile @Nullable Duration latency;
    private volatile @Nullable SiteConnection anchor;
    private volatile boolean closed;

    public SiteEndpoint(SiteLogin login, FederationThreads threads) {
        this.login = login;
        XaConnector engine = XaConnector.of(login.site());
        this.productName = engine.productName();
        this.connector = engine.open(login);
        this.errors = connector.errors();
        this.threads = threads;
    }

    public SiteLayout layout() {
        return login.site();
    }

    public String name() {
        return login.site().name();
    }

    public SiteErrors errors() {
        return errors;
    }

    public boolean isUp() {
        return refusal == null;
    }

    public Duration latency() {
        return Objects.requireNonNullElse(latency, GUESSED_LATENCY);
    }

    /** Whether it pays to send even the shortest commands to these sites at once. */
    public static boolean areWorthThreads(List<SiteEndpoint> sites) {
        boolean far = false;
        for (SiteEndpoint site : sites) {
            far |= site.latency().compareTo(FAR) >= 0;
        }
        return sites.size() >= MANY || (sites.size() > 1 && far);
    }

    /** Whether an {@link OverlappedRequests} can ask these sites at once. */
    public static boolean canOverlap(List<SiteEndpoint> sites) {
        boolean all = sites.size() <= OverlappedRequests.MOST_SITES;
        for (SiteEndpoint site : sites) {
            all &= site.connector.overlaps();
        }
        return all;
    }

    /** Tells what the site can do. Connections must come from {@link #borrow} or {@link #connect}. */
    public SiteConnectionFactory connector() {
        return connector;
    }

    public String productName() {
        return productName;
    }

    public ConnectionLease borrow(PoolPurpose purpose) {
        return tryBorrow(purpose, layout().timeout()).orElseThrow(() -> exhausted(purpose));
    }

    /** Empty if all of the pool's connections stayed in use for that long. */
    public Optional<ConnectionLease> tryBorrow(PoolPurpose purpose, Duration wait) {
        if (refusal != null && !closed) {
            connect().close();
        }
        return pool(purpose).borrow(wait);
    }

    private SqlError exhausted(PoolPurpose purpose) {
        SiteConnectionPool pool = pool(purpose);
        return SqlState.TOO_MANY_CONNECTIONS.error(
                "no connection to site %s came free within %d ms: all %d are in use and %d more callers wait; end transactions and close results sooner, or raise pool-size"
                        .formatted(name(), layout().timeout().toMillis(), pool.size(), pool.waiting()));
    }

    /** Runs the work on a connection in auto-commit mode; with a limit, each answer must come within it. */
    public <T extends @Nullable Object> T call(PoolPurpose purpose, Duration answerLimit, Work<T> work) {
        try (ConnectionLease lease = borrow(purpose)) {
            try {
                SiteConnection link = lease.link();
                link.limitAnswers(answerLimit);
                link.beginAutoCommit(false);
                link.expectSchema(schemaVersion());
                return work.run(link);
            } catch (SQLException failure) {
                throw lease.error(failure);
            }
        }
    }

    /** Short work of the transaction layer's own. */
    public <T extends @Nullable Object> T control(Work<T> work) {
        return call(PoolPurpose.CONTROL, layout().timeout(), work);
    }

    public InternalTableCache tables() {
        return tables;
    }

    /** Whether the table was there when last looked for. Costs nothing. */
    public boolean isKnownToHave(InternalTable table) {
        return tables.isKnown(table);
    }

    public boolean has(InternalTable table) {
        return tables.find(table).isPresent();
    }

    public boolean has(InternalTable table, SiteConnection link) throws SQLException {
        return tables.find(table, link).isPresent();
    }

    public void require(InternalTable table) {
        tables.require(table);
    }

    public long schemaVersion() {
        return schemaVersion.get();
    }

    public void schemaChanged() {
        schemaVersion.incrementAndGet();
    }

    /** The sessions in this database that are not this federation's, of those that the site can tell might matter. */
    public int otherSessions() {
        Set<Integer> sessions = new HashSet<>(control(link -> link.monitor().sessions(login.application())));
        links.forEach(link -> sessions.remove(link.session()));
        return sessions.size();
    }

    /** A connection outside the pools, for the caller to close. */
    public SiteConnection connect() {
        try {
            return connectOrNote();
        } catch (SQLException failure) {
            throw errors.translateConnecting(failure);
        }
    }

    SiteConnection connectOrNote() throws SQLException {
        links.removeIf(SiteConnection::isClosed);
        try {
            SiteConnection link = connector.connect();
            links.add(link);
            anchor();
            if (!contacted.getAndSet(true)) {
                if (connector.mayFailOver()) {
                    threads.repeat(PROMOTION_PAUSE, this::followPromotion);
                }
                link.monitor().cautions().forEach(caution -> LOGGER.warn("Site {}: {}", name(), caution));
            }
            // HikariCP does not wait for a connection that is being made while it closes.
            if (closed) {
                link.close();
            }
            latency = Stream.of(latency, measure(link))
                    .filter(Objects::nonNull)
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            refusal = null;
            return link;
        } catch (SQLException failure) {
            SqlError error = errors.translateConnecting(failure);
            // A full server is worth waiting for, as one of our own connections may come free.
            if (!error.is(SqlState.TOO_MANY_CONNECTIONS) && !closed) {
                noteRefusal(error);
            }
            throw new SQLException(
                    error.getMessage().substring(error.getMessage().indexOf(": ") + 2), error.code());
        }
    }

    /** A former primary may go on answering, with what is no longer true, or may never answer again. */
    private void followPromotion() {
        connector.lookForPromotion();
        List<SiteConnection> superseded = links.stream()
                .filter(link -> link.isSuperseded() && !link.isClosed())
                .toList();
        if (!superseded.isEmpty()) {
            LOGGER.info("Site {} has a new primary", name());
            renewConnections();
            superseded.forEach(SiteConnection::sever);
        }
    }

    /** A database in memory ends with its last connection, and the pools drop all theirs after a failure. */
    private void anchor() throws SQLException {
        if (connector.endsWithLastConnection() && !closed && (anchor == null || anchor.isClosed())) {
            SiteConnection link = connector.connect();
            links.add(link);
            anchor = link;
        }
    }

    private Duration measure(SiteConnection link) throws SQLException {
        long best = Long.MAX_VALUE;
        for (int sample = 0; sample < LATENCY_SAMPLES; sample++) {
            long start = System.nanoTime();
            link.execute("SELECT 1");
            best = Math.min(best, System.nanoTime() - start);
        }
        return Duration.ofNanos(best);
    }

    private void noteRefusal(SqlError error) {
        if (refusal == null) {
            LOGGER.warn("{}", error.getMessage());
        }
        refusal = error;
        renewConnections();
        // A wrong password is not tried again unasked: that could lock the account.
        if (SiteErrors.isConnectionFailure(error) && probing.compareAndSet(false, true)) {
            threads.after(PROBE_PAUSE, this::probe);
        }
    }

    private void probe() {
        probing.set(false);
        try {
            if (refusal != null) {
                connect().close();
                LOGGER.info("Site {} answers again", name());
            }
        } catch (SqlError stillDown) {
            LOGGER.debug("{}", stillDown.getMessage());
        }
    }

    /** Fails at once if the site is known to be down. */
    public void requireUsable() {
        SqlError error = closed ? SqlState.CONNECTION_DOES_NOT_EXIST.error("the federation is closed") : refusal;
        if (error != null) {
            throw error.causedBy(null);
        }
    }

    public void renewConnections() {
        pools.values().forEach(SiteConnectionPool::renew);
    }

    public PoolCounts poolCounts() {
        SiteConnectionPool pool = pools.get(PoolPurpose.TRANSACTION);
        return pool == null ? new PoolCounts(0, 0, 0) : new PoolCounts(pool.active(), pool.idle(), pool.waiting());
    }

    private SiteConnectionPool pool(PoolPurpose purpose) {
        SiteConnectionPool pool = pools.get(purpose);
        return pool != null && !closed ? pool : openPool(purpose);
    }

    private synchronized SiteConnectionPool openPool(PoolPurpose purpose) {
        if (closed) {
            requireUsable();
        }
        SiteConnectionPool pool = pools.get(purpose);
        if (pool == null) {
            pool = new SiteConnectionPool(this, purpose, threads);
            pools.put(purpose, pool);
        }
        return pool;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        pools.values().forEach(SiteConnectionPool::close);
        links.forEach(SiteConnection::close);
        connector.close();
    }
}

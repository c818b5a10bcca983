package io.intarsia.xa.pool;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.pool.HikariPool;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A HikariCP pool that gives up as soon as the site refuses a connection. Borrowers queue at a semaphore, so that they
 * wait inside HikariCP only while a connection is being made.
 */
final class SiteConnectionPool {
    private static final long LOOK_UP_EVERY_MILLIS = 20;

    private final SiteEndpoint site;
    private final PoolPurpose purpose;
    private final int size;
    private final Semaphore permits;
    private final HikariConfig config = new HikariConfig();
    private final HikariPool hikari;
    private final Map<Connection, SiteConnection> links = new ConcurrentHashMap<>();

    SiteConnectionPool(SiteEndpoint site, PoolPurpose purpose, FederationThreads threads) {
        this.site = site;
        this.purpose = purpose;
        this.size = purpose.poolSize(site.layout());
        this.permits = new Semaphore(size, true);
        config.setPoolName("intarsia-" + site.name() + "-" + purpose.name().toLowerCase(Locale.ROOT));
        config.setDataSource(new SiteDataSource(this::connect));
        config.setMaximumPoolSize(size);
        config.setMinimumIdle(0);
        config.setInitializationFailTimeout(-1);
        // It would run on the timer, where one silent site would hold up the cancelling and recovery of all.
        config.setKeepaliveTime(0);
        config.setValidationTimeout(
                Math.max(250, Math.min(2000, site.layout().timeout().toMillis())));
        config.setThreadFactory(threads.factory());
        config.setScheduledExecutor(threads.timer());
        if (!site.connector().limitsConnectionAge()) {
            config.setMaxLifetime(0);
        }
        config.validate();
        hikari = new HikariPool(config);
    }

    private SiteConnection connect() throws SQLException {
        links.values().removeIf(SiteConnection::isClosed);
        SiteConnection link = site.connectOrNote();
        links.put(link.connection(), link);
        limitChecks(link, true);
        if (purpose == PoolPurpose.TRANSACTION || purpose == PoolPurpose.ASIDE) {
            // One connection stays, to show that this process is attached. A transaction's may bear its session's name.
            config.setMinimumIdle(1);
        }
        return link;
    }

    /** Empty if all connections stayed in use for that long. */
    Optional<ConnectionLease> borrow(Duration wait) {
        if (!acquire(wait)) {
            return Optional.empty();
        }
        try {
            Connection proxy = take();
            SiteConnection link = Objects.requireNonNull(links.get(proxy.unwrap(Connection.class)));
            limitChecks(link, false);
            link.setLent(true);
            return Optional.of(new ConnectionLease(site, this, proxy, link));
        } catch (SQLException failure) {
            permits.release();
            throw site.errors().translateConnecting(failure);
        } catch (RuntimeException failure) {
            permits.release();
            throw failure;
        }
    }

    /** HikariCP checks a connection that has been idle, which must not wait for ever. */
    private void limitChecks(SiteConnection link, boolean idle) {
        try {
            if (!link.limitsOwnChecks()) {
                link.limitAnswers(idle ? site.layout().timeout() : Duration.ZERO);
            }
        } catch (SQLException closed) {
            link.sever();
        }
    }

    private boolean acquire(Duration wait) {
        try {
            return permits.tryAcquire(wait.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw SqlState.QUERY_CANCELED.error("interrupted while waiting for a connection to site " + site.name());
        }
    }

    private Connection take() throws SQLException {
        long start = System.nanoTime();
        while (true) {
            try {
                return hikari.getConnection(LOOK_UP_EVERY_MILLIS);
            } catch (SQLTransientConnectionException notYet) {
                site.requireUsable();
                if (System.nanoTime() - start > site.layout().timeout().toNanos()) {
                    throw notYet.getCause() instanceof SQLException cause
                            ? cause
                            : new SQLException("no answer within "
                                    + site.layout().timeout().toMillis() + " ms");
                }
            }
        }
    }

    void giveBack(ConnectionLease lease, Connection proxy, boolean reusable) {
        lease.link().setLent(false);
        try {
            if (reusable) {
                limitChecks(lease.link(), true);
                proxy.close();
            } else {
                hikari.evictConnection(proxy);
            }
        } catch (SQLException failure) {
            hikari.evictConnection(proxy);
        } finally {
            permits.release();
        }
    }

    /** Drops the idle connections now and the others when they come back, and makes none until one is asked for. */
    void renew() {
        config.setMinimumIdle(0);
        hikari.softEvictConnections();
    }

    int size() {
        return size;
    }

    int active() {
        return size - permits.availablePermits();
    }

    int idle() {
        return hikari.getIdleConnections();
    }

    int waiting() {
        return permits.getQueueLength();
    }

    void close() {
        // HikariCP would close them, and a site may then roll back even a prepared branch.
        links.values().stream().filter(SiteConnection::isLent).forEach(SiteConnection::sever);
        try {
            hikari.shutdown();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }
}

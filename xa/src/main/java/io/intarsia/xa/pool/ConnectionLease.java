package io.intarsia.xa.pool;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteErrors;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;

/** A borrowed connection. The borrower ends its transaction, or severs it, before closing the lease. */
public final class ConnectionLease implements AutoCloseable {
    private final SiteEndpoint site;
    private final SiteConnectionPool pool;
    private final Connection proxy;
    private final SiteConnection link;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile boolean reusable = true;

    ConnectionLease(SiteEndpoint site, SiteConnectionPool pool, Connection proxy, SiteConnection link) {
        this.site = site;
        this.pool = pool;
        this.proxy = proxy;
        this.link = link;
    }

    public SiteEndpoint site() {
        return site;
    }

    public SiteConnection link() {
        return link;
    }

    /** Translates a failure on this connection, and keeps a broken one out of the pool. */
    public SqlError error(SQLException failure) {
        SqlError error = link.translate(failure);
        if (SiteErrors.isConnectionFailure(error) && reusable) {
            reusable = false;
            // What broke this connection has most likely broken the others.
            site.renewConnections();
        }
        if (link.isLongAtStandby()
                && (error.is(SqlState.FEATURE_NOT_SUPPORTED) || error.is(SqlState.READ_ONLY_SQL_TRANSACTION))) {
            // The site's address may have been moved to the primary meanwhile.
            site.renewConnections();
        }
        site.tables().noteFailure(error);
        return error;
    }

    /** The connection serves on, but nobody borrows it again. */
    public void retire() {
        reusable = false;
    }

    /** Drops the connection: the site rolls back an open transaction, and keeps a prepared one. */
    public void sever() {
        reusable = false;
        link.sever();
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            pool.giveBack(this, proxy, reusable);
        }
    }
}

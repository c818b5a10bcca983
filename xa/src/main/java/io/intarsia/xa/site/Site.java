package io.intarsia.xa.site;

import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.pool.PoolCounts;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One database and its pools. */
public final class Site {

    private final SiteEndpoint endpoint;
    private final CommitGateQueue readers = new CommitGateQueue();

    public Site(SiteEndpoint endpoint) {
        this.endpoint = endpoint;
    }

    public SiteEndpoint endpoint() {
        return endpoint;
    }

    public CommitGateQueue readers() {
        return readers;
    }

    public SiteLayout layout() {
        return endpoint.layout();
    }

    public String name() {
        return endpoint.name();
    }

    /** False from a failure to connect until the site answers again, which is tried in the background. */
    public boolean isUp() {
        return endpoint.isUp();
    }

    /** The time of a round trip, the best measured on new connections; a guess before the first. */
    public Duration latency() {
        return endpoint.latency();
    }

    /** Whether other sites can be asked, through {@link OverlappedRequests}, while a query here waits for its answer. */
    public boolean overlaps() {
        return endpoint.connector().overlaps();
    }

    public PoolCounts poolCounts() {
        return endpoint.poolCounts();
    }

    /**
     * Runs short work outside any transaction, in auto-commit mode: it sees what is committed now. The connection is
     * from a pool of its own, so a caller that holds a branch cannot deadlock. Calls must not nest.
     */
    public <T extends @Nullable Object> T aside(SiteWork<T> work) {
        return endpoint.call(
                PoolPurpose.ASIDE, Duration.ZERO, link -> link.awaitOnce(() -> work.run(link.connection())));
    }

    /** Like {@link #aside}, but as one transaction, which is durable when this returns. */
    public <T extends @Nullable Object> T commitAside(SiteWork<T> work) {
        return endpoint.call(PoolPurpose.ASIDE, Duration.ZERO, link -> {
            link.begin(false);
            try {
                T result = link.awaitOnce(() -> work.run(link.connection()));
                if (link.isAborted()) {
                    throw SqlState.IN_FAILED_SQL_TRANSACTION.error(
                            "a statement failed at site " + name() + ", so nothing is committed");
                }
                link.commitForOthers();
                return result;
            } finally {
                if (!link.isClosed()) {
                    link.rollback();
                }
            }
        });
    }

    /** Takes a connection from the transactions' pool until it is closed. */
    public AdvisoryLockSession openLockSession() {
        return new AdvisoryLockSession(endpoint);
    }

    /** The name, as SQL, of one of the driver's own tables, if the site has it. */
    public Optional<String> find(InternalTable table) {
        return endpoint.tables().find(table).map(InternalTables.Location::name);
    }

    /** The name, as SQL, of one of the driver's own tables, which is created if need be and ready to be written. */
    public String require(InternalTable table) {
        return endpoint.tables().require(table).name();
    }

    /** To be called when another process has changed a table here: statements prepared before may no longer run. */
    public void forgetStatements() {
        endpoint.schemaChanged();
    }

    /** How many connections other processes of this federation have here; all others, if sessions bear no names. */
    public int otherSessions() {
        return endpoint.otherSessions();
    }

    /** Whether another process of this federation is known to be connected here. */
    public boolean showsOtherProcesses() {
        return endpoint.control(link -> link.monitor().namesSessions()) && otherSessions() > 0;
    }

    /** The failure with PostgreSQL's SQLState and this site's name, and without any password. */
    public SqlError error(SQLException failure) {
        return endpoint.errors().translate(failure);
    }

    @Override
    public String toString() {
        return name();
    }
}

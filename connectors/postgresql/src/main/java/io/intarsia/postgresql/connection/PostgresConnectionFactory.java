package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.ConfiguredTables;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteConnectionFactory;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.connection.SiteLogin;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/** What the connections to one PostgreSQL site have in common, so that they all mean the same by a name. */
public final class PostgresConnectionFactory implements SiteConnectionFactory {
    private final SiteLogin login;
    private final PostgresErrors errors;
    private final boolean overlaps;
    private final PostgresHosts hosts;
    private final PostgresPoolerCheck poolerCheck;
    private final Map<InternalTable, InternalTables.Location> locations = new ConcurrentHashMap<>();
    private volatile @Nullable PostgresSearchPath searchPath;

    public PostgresConnectionFactory(SiteLogin login) {
        this.login = login;
        this.errors = new PostgresErrors(login);
        this.overlaps = OverlappingSocketFactory.serve(login.site());
        this.hosts = new PostgresHosts(login);
        this.poolerCheck = new PostgresPoolerCheck(login);
    }

    @Override
    public SiteConnection connect() throws SQLException {
        Optional<String> known = hosts.known();
        if (known.isPresent()) {
            try {
                PostgresSiteConnection link = connect(known.get());
                if (!hosts.areSeveral() || !link.wasStandby()) {
                    return link;
                }
                link.close();
            } catch (SQLException failure) {
                if (!hosts.areSeveral() || !PostgresHosts.isOutage(failure)) {
                    throw failure;
                }
            }
        }
        return connect(hosts.choose());
    }

    private PostgresSiteConnection connect(String host) throws SQLException {
        BaseConnection connection = PostgresSiteConnection.open(
                login, host, login.application(), login.site().timeout());
        try {
            PostgresSiteConnection link = new PostgresSiteConnection(connection, this, host);
            link.limitAnswers(login.site().timeout());
            poolerCheck.requireWholeSession(connection, host);
            link.setUp();
            enterSchema(link);
            link.limitAnswers(Duration.ZERO);
            return link;
        } catch (SQLException failure) {
            connection.close();
            throw failure;
        }
    }

    @Override
    public SiteErrors errors() {
        return errors;
    }

    @Override
    public boolean overlaps() {
        return overlaps;
    }

    @Override
    public boolean hasAdvisoryGate() {
        return true;
    }

    @Override
    public boolean mayFailOver() {
        return hosts.areSeveral();
    }

    @Override
    public void lookForPromotion() {
        hosts.review();
    }

    @Override
    public void close() {
        hosts.close();
    }

    PostgresHosts hosts() {
        return hosts;
    }

    /** A role with a schema of its own sees the federation that lies further along its path, as its queries would. */
    private void enterSchema(PostgresSiteConnection link) throws SQLException {
        if (searchPath == null) {
            PostgresSearchPath read = PostgresSearchPath.read(link, login.listed());
            synchronized (this) {
                searchPath = searchPath == null ? read : searchPath;
            }
        }
        if (searchPath().data().isPresent()) {
            link.execute(
                    "SELECT set_config('search_path', ? || ', ' || current_setting('search_path'), false)",
                    InternalTables.quoted(searchPath().data().get()));
        }
    }

    SiteLogin login() {
        return login;
    }

    ConfiguredTables listed() {
        return login.listed();
    }

    PostgresSearchPath searchPath() {
        return Objects.requireNonNull(searchPath);
    }

    /** How long the driver's own work waits for a lock: less than it waits for an answer. */
    Duration waitPolicy() {
        return login.site().timeout().dividedBy(2);
    }

    /** Where the table was last found. */
    InternalTables.Location location(InternalTable table) {
        return Objects.requireNonNull(locations.get(table));
    }

    void setLocation(InternalTable table, InternalTables.Location location) {
        locations.put(table, location);
    }
}

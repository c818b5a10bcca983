package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.Federations;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A source of connections to one federation. It keeps the sites' pools and the cached plans until it is closed, so its
 * connections are cheap and need no pool of their own.
 */
public class IntarsiaDataSource implements DataSource, AutoCloseable {
    private final Properties properties = new Properties();
    private final Map<Optional<String>, Federations.Lease> leases = new HashMap<>();
    private volatile @Nullable String url;
    private volatile @Nullable PrintWriter logWriter;
    private volatile int loginTimeout;
    private boolean closed;

    /** Makes a source whose URL is set later. */
    public IntarsiaDataSource() {}

    /** Returns the URL, or null if none is set. */
    public @Nullable String getUrl() {
        return url;
    }

    /** Sets {@code jdbc:intarsia:<path>} or {@code jdbc:intarsia:classpath:<resource>}. */
    public void setUrl(@Nullable String url) {
        this.url = url;
    }

    /** Returns the user, or null if none is set. */
    public @Nullable String getUser() {
        return properties.getProperty(ConnectionUrl.USER);
    }

    /** Sets the user for the sites for which the file names none. */
    public void setUser(@Nullable String user) {
        put(properties, ConnectionUrl.USER, user);
    }

    /** Sets that user's password. */
    public void setPassword(@Nullable String password) {
        put(properties, ConnectionUrl.PASSWORD, password);
    }

    /** Sets a connection property, such as the value of a variable in the file. Null removes it. */
    public void setProperty(String name, @Nullable String value) {
        put(properties, name, value);
    }

    @Override
    public Connection getConnection() throws SQLException {
        return connect();
    }

    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return connect(user, password);
    }

    /** Frees every thread, site connection and file lock, as soon as no open connection or other source needs them. */
    @Override
    public synchronized void close() {
        closed = true;
        leases.values().forEach(Federations.Lease::closeWithoutLingering);
        leases.clear();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    /** Keeps the writer but never writes to it: the driver logs through SLF4J. */
    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeout;
    }

    /** Keeps the number but does not use it: each site has a {@code timeout} in the file. */
    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeout = seconds;
    }

    @Override
    public Logger getParentLogger() {
        return LibrarySetup.parentLogger();
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return SelfWrapper.unwrap(this, type);
    }

    JdbcConnection connect() throws SQLException {
        return connect(getUser(), properties.getProperty(ConnectionUrl.PASSWORD));
    }

    JdbcConnection connect(@Nullable String user, @Nullable String password) throws SQLException {
        Properties given = (Properties) properties.clone();
        put(given, ConnectionUrl.USER, user);
        put(given, ConnectionUrl.PASSWORD, password);
        ConnectionUrl address = ConnectionUrl.of(url, given);
        requireOpen();
        Federations.Lease lease = address.lease();
        retain(Optional.ofNullable(user), lease);
        return new JdbcConnection(address, lease);
    }

    private synchronized void requireOpen() throws SQLException {
        if (closed) {
            throw SqlExceptions.of(SqlState.CONNECTION_DOES_NOT_EXIST, "the data source is closed");
        }
    }

    /** Holds each user's newest federation, and lets go of one that a changed file or password has replaced. */
    private synchronized void retain(Optional<String> user, Federations.Lease lease) {
        Federations.Lease held = leases.get(user);
        if (!closed && (held == null || held.federation() != lease.federation())) {
            leases.put(user, lease.another());
            if (held != null) {
                held.closeWithoutLingering();
            }
        }
    }

    private static void put(Properties properties, String name, @Nullable String value) {
        if (value == null) {
            properties.remove(name);
        } else {
            properties.setProperty(name, value);
        }
    }
}

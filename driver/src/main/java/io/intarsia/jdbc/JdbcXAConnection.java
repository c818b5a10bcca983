package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.Session;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.StatementEventListener;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** A connection as a transaction manager pools it. The application gets one handle to it at a time. */
final class JdbcXAConnection implements XAConnection {
    private final JdbcConnection connection;
    private final FederationXAResource resource;
    private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Handle> current = new AtomicReference<>();

    JdbcXAConnection(JdbcConnection connection) throws SQLException {
        this.connection = connection;
        this.resource = new FederationXAResource(connection.session());
    }

    @Override
    public XAResource getXAResource() throws SQLException {
        connection.requireOpen();
        return resource;
    }

    @Override
    public Connection getConnection() throws SQLException {
        endLocalTransaction();
        Handle handle = new Handle();
        current.set(handle);
        return handle.as(Connection.class);
    }

    @Override
    public void close() throws SQLException {
        current.set(null);
        connection.close();
    }

    @Override
    public void addConnectionEventListener(ConnectionEventListener listener) {
        listeners.add(listener);
    }

    @Override
    public void removeConnectionEventListener(ConnectionEventListener listener) {
        listeners.remove(listener);
    }

    /** There are no such events: a prepared statement holds nothing, and never becomes invalid. */
    @Override
    public void addStatementEventListener(StatementEventListener listener) {}

    @Override
    public void removeStatementEventListener(StatementEventListener listener) {}

    /** The manager's transaction outlives the handles, but one that a handle began does not. */
    private void endLocalTransaction() throws SQLException {
        Session session = connection.session();
        if (!session.isManaged()) {
            SqlExceptions.run(session::rollback);
            connection.setAutoCommit(true);
        }
    }

    private final class Handle extends JdbcProxy {
        Handle() {
            super(connection);
        }

        @Override
        @Nullable
        Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
            boolean closed = current.get() != this || connection.isClosed();
            if (method.getName().equals("close")) {
                close();
                return null;
            } else if (method.getName().equals("isClosed")) {
                return closed;
            } else if (closed && method.getName().equals("isValid")) {
                return false;
            } else if (closed) {
                throw SqlExceptions.of(SqlState.CONNECTION_DOES_NOT_EXIST, "the connection is closed");
            }
            Object result = forward(method, arguments);
            return result instanceof Statement || result instanceof DatabaseMetaData
                    ? new Child(result, proxy).as(method.getReturnType())
                    : result;
        }

        private void close() throws SQLException {
            if (current.compareAndSet(this, null)) {
                ConnectionEvent event = new ConnectionEvent(JdbcXAConnection.this);
                if (connection.isClosed()) {
                    listeners.forEach(listener -> listener.connectionErrorOccurred(event));
                } else {
                    endLocalTransaction();
                    listeners.forEach(listener -> listener.connectionClosed(event));
                }
            }
        }
    }

    /** Gives the handle as its connection, so that closing that leaves the pooled one open. */
    private static final class Child extends JdbcProxy {
        private final Object handle;

        Child(Object target, Object handle) {
            super(target);
            this.handle = handle;
        }

        @Override
        @Nullable
        Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
            return method.getName().equals("getConnection") ? handle : forward(method, arguments);
        }
    }
}

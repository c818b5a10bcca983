package io.intarsia.jdbc;

import java.sql.SQLException;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;

/**
 * A data source for an application's own transaction manager, to which the whole federation is one resource. The
 * manager keeps the log, and recovers the federation's branches through any connection of this source.
 */
public final class IntarsiaXADataSource extends IntarsiaDataSource implements XADataSource {
    /** Makes a source whose URL is set later. */
    public IntarsiaXADataSource() {}

    @Override
    public XAConnection getXAConnection() throws SQLException {
        return new JdbcXAConnection(connect());
    }

    @Override
    public XAConnection getXAConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return new JdbcXAConnection(connect(user, password));
    }
}

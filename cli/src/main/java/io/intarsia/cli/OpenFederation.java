package io.intarsia.cli;

import io.intarsia.config.Layout;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.session.Federations;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A federation for the length of a command: a connection to it, and its schema. */
public final class OpenFederation implements AutoCloseable {
    private final Federations.Lease lease;
    private final Connection connection;

    private OpenFederation(Federations.Lease lease, Connection connection) {
        this.lease = lease;
        this.connection = connection;
    }

    public static OpenFederation open(Path file, Map<String, String> properties) throws SQLException {
        Federations.Lease lease = Federations.lease(file.toString(), properties);
        try {
            Properties given = new Properties();
            given.putAll(properties);
            return new OpenFederation(lease, DriverManager.getConnection("jdbc:intarsia:" + file, given));
        } catch (SQLException | RuntimeException failure) {
            lease.closeWithoutLingering();
            throw failure;
        }
    }

    public Connection connection() {
        return connection;
    }

    public Layout layout() {
        return lease.federation().layout();
    }

    public Snapshot schema() {
        return lease.federation().catalog().current();
    }

    /** All rows of a short result, as text. */
    public List<List<@Nullable String>> rows(String query) throws SQLException {
        List<List<@Nullable String>> rows = new ArrayList<>();
        forEachRow(query, rows::add);
        return rows;
    }

    public void forEachRow(String query, Consumer<List<@Nullable String>> consumer) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            int width = result.getMetaData().getColumnCount();
            while (result.next()) {
                List<@Nullable String> row = new ArrayList<>();
                for (int column = 1; column <= width; column++) {
                    row.add(result.getString(column));
                }
                consumer.accept(row);
            }
        }
    }

    @Override
    public void close() throws SQLException {
        try {
            connection.close();
        } finally {
            lease.closeWithoutLingering();
        }
    }
}

package io.intarsia.cli;

import io.intarsia.config.Layout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.SchemaSnapshot;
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
    private final Runnable resumption;
    private final Connection connection;

    private OpenFederation(Federations.Lease lease, Runnable resumption, Connection connection) {
        this.lease = lease;
        this.resumption = resumption;
        this.connection = connection;
    }

    public static OpenFederation open(Path file, Map<String, String> properties) throws SQLException {
        return connect(Federations.lease(file.toString(), properties), () -> {}, file, properties);
    }

    /** Opens also a file that contradicts the data, and records nothing of it. */
    public static OpenFederation examine(Path file, Map<String, String> properties) throws SQLException {
        Federations.Lease lease = Federations.leaseUnverified(file.toString(), properties);
        return connect(lease, lease.federation().layouts().suspend(), file, properties);
    }

    private static OpenFederation connect(
            Federations.Lease lease, Runnable resumption, Path file, Map<String, String> properties)
            throws SQLException {
        try {
            Properties given = new Properties();
            given.putAll(properties);
            return new OpenFederation(lease, resumption, DriverManager.getConnection("jdbc:intarsia:" + file, given));
        } catch (SQLException | RuntimeException failure) {
            resumption.run();
            lease.closeWithoutLingering();
            throw failure;
        }
    }

    /** Why an application could not open the file. */
    public List<SqlError> contradictions() {
        return lease.federation().layouts().faults();
    }

    public Connection connection() {
        return connection;
    }

    public Layout layout() {
        return lease.federation().layout();
    }

    public SchemaSnapshot schema() {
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
            resumption.run();
            lease.closeWithoutLingering();
        }
    }
}

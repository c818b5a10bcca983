package io.intarsia.jdbc;

import io.intarsia.federation.session.Federations;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for {@code jdbc:intarsia:<path>} and {@code jdbc:intarsia:classpath:<resource>}. It registers itself, so
 * only tools that ask for a class name need to know it.
 */
public final class IntarsiaDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new IntarsiaDriver(), Federations::closeIdle);
        } catch (SQLException failure) {
            throw new ExceptionInInitializerError(failure);
        }
    }

    /** Called by {@link DriverManager} and by tools. */
    public IntarsiaDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        return acceptsURL(url) ? ConnectionUrl.of(url, properties).connect() : null;
    }

    @Override
    public boolean acceptsURL(@Nullable String url) {
        return url != null && url.startsWith(ConnectionUrl.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
        return ConnectionUrl.PROPERTIES.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(property -> {
                    DriverPropertyInfo info = new DriverPropertyInfo(
                            property.getKey(), properties == null ? null : properties.getProperty(property.getKey()));
                    info.description = property.getValue();
                    return info;
                })
                .toArray(DriverPropertyInfo[]::new);
    }

    @Override
    public int getMajorVersion() {
        return DriverVersion.MAJOR;
    }

    @Override
    public int getMinorVersion() {
        return DriverVersion.MINOR;
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() {
        return LibrarySetup.parentLogger();
    }
}

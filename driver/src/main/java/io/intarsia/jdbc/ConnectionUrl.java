package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.Federations;
import io.intarsia.sql.type.SqlType;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** All that an application gives to get a connection: the URL and the connection properties. */
record ConnectionUrl(String url, Map<String, String> properties) {
    static final String PREFIX = "jdbc:intarsia:";
    static final String USER = Federations.USER;
    static final String PASSWORD = Federations.PASSWORD;
    static final String APPLICATION_NAME = "ApplicationName";
    private static final String STRING_TYPE = "stringtype";

    /** Those with a meaning of their own. Any property can also fill a variable of the file. */
    static final Map<String, String> PROPERTIES = Map.of(
            USER, "The user at the sites for which the file names none",
            PASSWORD, "That user's password",
            APPLICATION_NAME, "The first value of the setting application_name",
            STRING_TYPE, "The type of a parameter given by setString: varchar, or unspecified to infer it");

    static ConnectionUrl of(@Nullable String url, @Nullable Properties given) throws SQLException {
        if (url == null
                || !url.startsWith(PREFIX)
                || url.substring(PREFIX.length()).isBlank()) {
            throw SqlExceptions.of(
                    SqlState.UNABLE_TO_CONNECT,
                    "the URL must be " + PREFIX + "<path> or " + PREFIX + "classpath:<resource>");
        }
        Map<String, String> properties = new HashMap<>();
        if (given != null) {
            given.stringPropertyNames().forEach(name -> properties.put(name, given.getProperty(name)));
            given.forEach((name, value) -> properties.putIfAbsent(name.toString(), value.toString()));
        }
        if (!properties.getOrDefault(STRING_TYPE, "varchar").matches("(?i)varchar|unspecified")) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, STRING_TYPE + " must be varchar or unspecified");
        }
        return new ConnectionUrl(url, Map.copyOf(properties));
    }

    Federations.Lease lease() throws SQLException {
        LibrarySetup.prepare();
        return SqlExceptions.call(() -> Federations.lease(url.substring(PREFIX.length()), properties));
    }

    JdbcConnection connect() throws SQLException {
        return new JdbcConnection(this, lease());
    }

    SqlType stringType() {
        return "unspecified".equalsIgnoreCase(properties.get(STRING_TYPE)) ? SqlType.UNKNOWN : SqlType.VARCHAR;
    }

    /** The properties may hold passwords. */
    @Override
    public String toString() {
        return url;
    }
}

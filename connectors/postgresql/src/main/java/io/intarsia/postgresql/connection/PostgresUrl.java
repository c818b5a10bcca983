package io.intarsia.postgresql.connection;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Keeps passwords out of the URL that pgjdbc gets. It logs each URL: a malformed one as a warning, which prints. */
final class PostgresUrl {
    private static final String HOST = "(?:\\[[^]/@]*]|[^\\[/:@,]*)(?::\\d+)?";
    private static final Pattern SERVER =
            Pattern.compile("jdbc:postgresql:(?://" + HOST + "(?:," + HOST + ")*/[^/]*|//|/|[^/].*|)");

    private PostgresUrl() {}

    /** Moves the options that hold passwords to the properties, where they mean the same. */
    static String withoutPasswords(String url, Properties properties) throws SQLException {
        String[] parts = url.split("\\?", 2);
        if (!SERVER.matcher(parts[0]).matches() || lower(parts[0]).contains("password=")) {
            throw malformed();
        }
        StringJoiner rest = new StringJoiner("&", parts[0] + "?", "").setEmptyValue(parts[0]);
        for (String option : parts.length == 1 ? new String[0] : parts[1].split("&", -1)) {
            String[] pair = option.split("=", 2);
            if (pair.length == 2
                    && (lower(pair[0]).endsWith("password") || lower(pair[1]).contains("password="))) {
                properties.setProperty(pair[0], decoded(pair[1]));
            } else {
                rest.add(option);
            }
        }
        return rest.toString();
    }

    private static String decoded(String value) throws SQLException {
        try {
            return URLDecoder.decode(value, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException quotesTheValue) {
            throw malformed();
        }
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    static SQLException malformed() {
        return new SQLException(
                "its URL must have the form jdbc:postgresql://HOST:PORT/DATABASE?OPTION=VALUE&OPTION=VALUE, with %25 for a percent sign",
                "08001");
    }
}

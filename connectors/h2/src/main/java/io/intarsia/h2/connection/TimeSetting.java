package io.intarsia.h2.connection;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time as PostgreSQL's settings give it: a number of milliseconds, or a number and a unit. */
final class TimeSetting {
    private static final Pattern FORM = Pattern.compile("\\s*(\\d{1,10}(?:\\.\\d+)?)\\s*(ms|s|min|h|d|)\\s*");
    private static final Map<String, Integer> MILLISECONDS =
            Map.of("", 1, "ms", 1, "s", 1000, "min", 60_000, "h", 3_600_000, "d", 86_400_000);

    private TimeSetting() {}

    static Duration parse(String setting, String value) throws SQLException {
        Matcher parts = FORM.matcher(value);
        if (!parts.matches()) {
            throw new SQLException("invalid value for parameter \"" + setting + "\": \"" + value + "\"", "22023");
        }
        return Duration.ofMillis(
                Math.round(Double.parseDouble(parts.group(1)) * MILLISECONDS.getOrDefault(parts.group(2), 1)));
    }
}

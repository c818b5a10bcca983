package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.OffsetTime;
import java.util.Calendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.TimestampUtils;

/**
 * Converts between PostgreSQL's text for dates and times and the classes of {@code java.sql}. Their calendars, eras and
 * infinities are full of special cases, so pgjdbc's own code does the work. It is not thread-safe, hence the lock.
 */
final class JdbcTemporals {
    private @Nullable TimestampUtils converter;

    synchronized String format(java.util.Date value, @Nullable Calendar calendar) {
        if (value instanceof Date date) {
            return converter().toString(calendar, date);
        } else if (value instanceof Time time) {
            return converter().toString(calendar, time);
        }
        return converter()
                .toString(
                        calendar, value instanceof Timestamp timestamp ? timestamp : Timestamp.from(value.toInstant()));
    }

    synchronized String format(OffsetTime value) {
        return converter().toString(value);
    }

    synchronized Date date(String text, @Nullable Calendar calendar) throws SQLException {
        return read(text, reader -> reader.toDate(calendar, text));
    }

    synchronized Time time(String text, @Nullable Calendar calendar) throws SQLException {
        return read(text, reader -> reader.toTime(calendar, text));
    }

    synchronized Timestamp timestamp(String text, @Nullable Calendar calendar) throws SQLException {
        return read(text, reader -> reader.toTimestamp(calendar, text));
    }

    synchronized OffsetTime offsetTime(String text) throws SQLException {
        return read(text, reader -> reader.toOffsetTime(text));
    }

    /** pgjdbc lets unchecked exceptions out for some text that is no date. */
    private <T> T read(String text, Reading<T> reading) throws SQLException {
        try {
            return reading.with(converter());
        } catch (RuntimeException failure) {
            throw SqlExceptions.of(SqlState.INVALID_DATETIME_FORMAT.error(
                    "cannot convert \"" + text + "\" to a date or time", failure));
        }
    }

    private interface Reading<T> {
        T with(TimestampUtils reader) throws SQLException;
    }

    private TimestampUtils converter() {
        if (converter == null) {
            converter = new TimestampUtils(false, TimeZone::getDefault);
        }
        return converter;
    }
}

package io.intarsia.h2.data;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.h2.catalog.H2TypeMapping;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import java.sql.Array;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Values through H2's driver. H2 has no infinite times, so its first and last stand for them. Intervals, and whatever
 * else it has no type for, travel in PostgreSQL's text form.
 */
final class H2ValueCodec extends ValueCodec {
    /** Without a fraction, which a column of lower precision would round up into a later time. */
    private static final LocalDateTime LAST_TIMESTAMP = LocalDateTime.MAX.truncatedTo(ChronoUnit.SECONDS);

    @Override
    public boolean storesAsText(SqlType type) {
        return H2TypeMapping.isPrinted(type);
    }

    /** H2's plans do not depend on the values. */
    @Override
    protected void planEachRun(PreparedStatement statement) {}

    /** To H2, 0 means a hundred rows. */
    @Override
    protected int wholeAnswer() {
        return 100_000;
    }

    @Override
    protected int nullCode(SqlType type) {
        return Types.NULL;
    }

    @Override
    protected void bindSpecial(PreparedStatement statement, int index, SqlType type, Object value) throws SQLException {
        statement.setObject(index, convert(value, type));
    }

    @Override
    protected @Nullable Object readInterval(ResultSet rows, int index, SqlType type) throws SQLException {
        String stored = rows.getMetaData().getColumnTypeName(index);
        if (stored.startsWith("INTERVAL") && rows.getString(index) != null) {
            return stored.contains("YEAR") || stored.contains("MONTH")
                    ? new Interval(
                            Math.toIntExact(rows.getObject(index, Period.class).toTotalMonths()), 0, 0)
                    : daysAndTime(rows.getObject(index, Duration.class), stored.contains("DAY"));
        }
        return parse(rows.getString(index), type);
    }

    @Override
    protected @Nullable Object readArray(ResultSet rows, int index, SqlType type) throws SQLException {
        return rows.getObject(index) instanceof Array array
                ? elements(array, type)
                : parse(rows.getString(index), type);
    }

    private List<@Nullable Object> elements(Array array, SqlType type) throws SQLException {
        List<@Nullable Object> elements = new ArrayList<>();
        try (ResultSet rows = array.getResultSet()) {
            while (rows.next()) {
                elements.add(
                        rows.getObject(2) instanceof Array nested
                                ? elements(nested, type)
                                : read(rows, 2, requireNonNull(type.element())));
            }
        }
        return elements;
    }

    private static Interval daysAndTime(Duration duration, boolean hasDays) {
        long days = hasDays ? duration.toDays() : 0;
        return new Interval(0, Math.toIntExact(days), TimeUnit.MICROSECONDS.convert(duration.minusDays(days)));
    }

    private static @Nullable Object convert(@Nullable Object value, SqlType type) {
        if (value instanceof List<?> elements) {
            SqlType elementType = requireNonNull(type.element());
            return elements.stream()
                    .map(element -> convert(element, element instanceof List ? type : elementType))
                    .toArray();
        } else if (value instanceof Instant instant) {
            return utc(instant).atOffset(ZoneOffset.UTC);
        } else if (value instanceof Interval) {
            return format(value, type);
        } else if (LocalTime.MAX.equals(value)) {
            throw SqlError.unsupported("the time 24:00:00 at an H2 site");
        }
        return LocalDateTime.MAX.equals(value) ? LAST_TIMESTAMP : value;
    }

    private static LocalDateTime utc(Instant instant) {
        if (instant.equals(Instant.MAX)) {
            return LAST_TIMESTAMP;
        }
        return instant.equals(Instant.MIN) ? LocalDateTime.MIN : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    }
}

package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Converts a result's values, none of them null, to what a getter returns. Where the classes differ it goes through
 * the value's text, as pgjdbc does, and so accepts and refuses the same values.
 */
final class ColumnValues {
    /** Between these years the calendars of java.time and java.sql agree, and so do their time zone rules. */
    private static final int FIRST_PLAIN_YEAR = 1970;

    private static final int LAST_PLAIN_YEAR = 9999;
    private static final Set<String> TRUE = Set.of("1", "t", "true", "y", "yes", "on");
    private static final Set<String> FALSE = Set.of("0", "f", "false", "n", "no", "off");

    private final Supplier<ZoneId> zone;
    private final JdbcTemporals moments;

    ColumnValues(Supplier<ZoneId> zone, JdbcTemporals moments) {
        this.zone = zone;
        this.moments = moments;
    }

    String text(Object value, SqlType type) {
        return value instanceof String text ? text : TextForms.format(value, type, zone.get());
    }

    boolean truth(Object value, SqlType type) throws SQLException {
        if (value instanceof Boolean truth) {
            return truth;
        }
        return truth(text(value, type));
    }

    static boolean truth(String text) throws SQLException {
        String word = text.trim().toLowerCase(Locale.ROOT);
        if (!TRUE.contains(word) && !FALSE.contains(word)) {
            throw SqlExceptions.of(SqlState.CANNOT_COERCE, "cannot convert \"" + text + "\" to boolean");
        }
        return TRUE.contains(word);
    }

    /** The value without its fraction, which must fit a signed integer of so many bits. */
    long whole(Object value, SqlType type, int bits) throws SQLException {
        if (value instanceof Long whole && (whole >> (bits - 1)) == (whole >> (Long.SIZE - 1))) {
            return whole;
        }
        BigDecimal decimal = decimal(value, type);
        long digits = (long) decimal.precision() - decimal.scale();
        if (digits <= 0 || decimal.signum() == 0) {
            return 0;
        } else if (digits > Long.SIZE || decimal.toBigInteger().bitLength() >= bits) {
            throw badValue(value, type, "an integer of " + bits + " bits");
        }
        return decimal.longValue();
    }

    double fraction(Object value, SqlType type) throws SQLException {
        if (value instanceof Number number && !(value instanceof Float)) {
            return number.doubleValue();
        }
        try {
            return Double.parseDouble(numberText(value, type));
        } catch (NumberFormatException failure) {
            throw badValue(value, type, "a floating-point number");
        }
    }

    BigDecimal decimal(Object value, SqlType type) throws SQLException {
        if (value instanceof BigDecimal decimal) {
            return decimal;
        }
        try {
            return value instanceof Long whole ? BigDecimal.valueOf(whole) : new BigDecimal(numberText(value, type));
        } catch (NumberFormatException failure) {
            throw badValue(value, type, "a decimal number");
        }
    }

    byte[] bytes(Object value, SqlType type) {
        return value instanceof byte[] bytes ? bytes.clone() : text(value, type).getBytes(StandardCharsets.UTF_8);
    }

    Date date(Object value, SqlType type, @Nullable Calendar calendar) throws SQLException {
        if (calendar == null && value instanceof LocalDate date && isPlain(date.getYear())) {
            return Date.valueOf(date);
        }
        return moments.date(text(value, type), calendar);
    }

    Time time(Object value, SqlType type, @Nullable Calendar calendar) throws SQLException {
        return moments.time(text(value, type), calendar);
    }

    Timestamp timestamp(Object value, SqlType type, @Nullable Calendar calendar) throws SQLException {
        if (calendar == null && value instanceof LocalDateTime moment && isPlain(moment.getYear())) {
            return Timestamp.valueOf(moment);
        } else if (value instanceof Instant instant && instant.getEpochSecond() >= 0 && !instant.equals(Instant.MAX)) {
            return Timestamp.from(instant);
        }
        return moments.timestamp(text(value, type), calendar);
    }

    /** What {@code getObject} returns, for any type but an array. */
    Object object(Object value, SqlType type) throws SQLException {
        return switch (type.kind()) {
            case SMALLINT, INTEGER -> Integer.valueOf(((Long) value).intValue());
            case BYTEA -> bytes(value, type);
            case DATE -> date(value, type, null);
            case TIME -> time(value, type, null);
            case TIMESTAMP, TIMESTAMPTZ -> timestamp(value, type, null);
            case INTERVAL, JSON, JSONB -> PgjdbcObjects.create(type, text(value, type));
            case OTHER -> opaque((String) value, type);
            default -> value;
        };
    }

    /** What {@code getObject} returns for a wanted class, or null if the type does not convert to it. */
    @Nullable
    Object object(Object value, SqlType type, Class<?> wanted) throws SQLException {
        int code = new JdbcTypeInfo(type).code();
        if (wanted == Short.class && code == Types.SMALLINT) {
            return ((Long) value).shortValue();
        } else if (wanted == BigInteger.class && code == Types.BIGINT) {
            return decimal(value, type).toBigInteger();
        } else if (wanted == Calendar.class && code == Types.TIMESTAMP) {
            Calendar calendar = new GregorianCalendar();
            calendar.setTime(timestamp(value, type, null));
            return calendar;
        } else if (wanted == java.util.Date.class) {
            return code == Types.TIMESTAMP
                    ? java.util.Date.from(timestamp(value, type, null).toInstant())
                    : null;
        } else if (wanted.getPackageName().equals("java.time")) {
            return temporal(value, code, wanted);
        } else if (PgjdbcObjects.isPgObject(wanted)) {
            return PgjdbcObjects.create(wanted, type, text(value, type));
        }
        Object usual = object(value, type);
        return wanted.isInstance(usual) ? usual : null;
    }

    static void requireNoMapping(@Nullable Map<String, Class<?>> types) throws SQLException {
        if (types != null && !types.isEmpty()) {
            throw SqlExceptions.unsupported("a type map");
        }
    }

    private @Nullable Object temporal(Object value, int code, Class<?> wanted) throws SQLException {
        if (wanted.isInstance(value)) {
            return value;
        } else if (wanted == LocalDate.class && value instanceof LocalDateTime moment) {
            return moment.toLocalDate();
        } else if (code == Types.TIME && value instanceof String text) {
            OffsetTime time = moments.offsetTime(text);
            return wanted == OffsetDateTime.class
                    ? time.atDate(LocalDate.EPOCH)
                    : wanted == OffsetTime.class ? time : null;
        } else if (wanted != OffsetDateTime.class || code != Types.TIMESTAMP) {
            return null;
        } else if (value.equals(Instant.MAX) || value.equals(LocalDateTime.MAX)) {
            return OffsetDateTime.MAX;
        } else if (value.equals(Instant.MIN) || value.equals(LocalDateTime.MIN)) {
            return OffsetDateTime.MIN;
        }
        return value instanceof Instant instant
                ? instant.atOffset(ZoneOffset.UTC)
                : ((LocalDateTime) value).atOffset(ZoneOffset.UTC);
    }

    private Object opaque(String text, SqlType type) throws SQLException {
        return switch (new JdbcTypeInfo(type).code()) {
            case Types.BIGINT -> Long.valueOf(whole(text, type, Long.SIZE));
            case Types.DOUBLE -> Double.valueOf(fraction(text, type));
            case Types.TIME -> time(text, type, null);
            case Types.BIT -> text.length() == 1 ? Boolean.valueOf(truth(text)) : PgjdbcObjects.create(type, text);
            default -> PgjdbcObjects.create(type, text);
        };
    }

    private String numberText(Object value, SqlType type) {
        String text = text(value, type).trim();
        return type.name().equals("money") ? text.replaceAll("[$,]", "") : text;
    }

    private SQLException badValue(Object value, SqlType type, String wanted) {
        return SqlExceptions.of(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "cannot convert \"" + text(value, type) + "\" to " + wanted);
    }

    private static boolean isPlain(int year) {
        return year >= FIRST_PLAIN_YEAR && year <= LAST_PLAIN_YEAR;
    }
}

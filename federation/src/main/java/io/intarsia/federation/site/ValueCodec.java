package io.intarsia.federation.site;

import io.intarsia.error.SqlState;
import io.intarsia.federation.connector.Connector;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.xa.site.Site;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How the values of each type are bound and read through one engine's JDBC driver. */
public abstract class ValueCodec {

    public static ValueCodec of(Site site) {
        return Connector.of(site).data().values();
    }

    /** Whether a column of the type holds its values as PostgreSQL prints them, because no type of the engine's fits. */
    public abstract boolean storesAsText(SqlType type);

    /** Sets a parameter that is assigned to a column of the type. */
    public final void bindStored(PreparedStatement statement, int index, SqlType type, @Nullable Object value)
            throws SQLException {
        if (storesAsText(type)) {
            bind(statement, index, SqlType.TEXT, value == null ? null : format(value, type));
        } else {
            bind(statement, index, type, value);
        }
    }

    /** Sets a parameter, counted from 1. */
    public final void bind(PreparedStatement statement, int index, SqlType type, @Nullable Object value)
            throws SQLException {
        if (value == null) {
            statement.setNull(index, nullCode(type));
            return;
        }
        switch (type.kind()) {
            case BOOLEAN -> statement.setBoolean(index, (Boolean) value);
            case SMALLINT -> statement.setShort(index, ((Long) value).shortValue());
            case INTEGER -> statement.setInt(index, ((Long) value).intValue());
            case BIGINT -> statement.setLong(index, (Long) value);
            case NUMERIC -> statement.setBigDecimal(index, (BigDecimal) value);
            case REAL -> statement.setFloat(index, (Float) value);
            case DOUBLE -> statement.setDouble(index, (Double) value);
            case TEXT, VARCHAR -> statement.setString(index, (String) value);
            case BYTEA -> statement.setBytes(index, (byte[]) value);
            default -> bindSpecial(statement, index, type, value);
        }
    }

    /** Reads a column, counted from 1, of the current row. */
    public final @Nullable Object read(ResultSet rows, int index, SqlType type) throws SQLException {
        return switch (type.kind()) {
            case BOOLEAN -> unlessNull(rows.getBoolean(index), rows);
            case SMALLINT, INTEGER, BIGINT -> unlessNull(rows.getLong(index), rows);
            case REAL -> unlessNull(rows.getFloat(index), rows);
            case DOUBLE -> unlessNull(rows.getDouble(index), rows);
            case NUMERIC -> readNumeric(rows, index, type);
            case TEXT, VARCHAR, JSON, JSONB, ENUM, OTHER, UNKNOWN -> rows.getString(index);
            case CHAR -> padded(rows.getString(index), type.precision());
            case BYTEA -> rows.getBytes(index);
            case DATE -> rows.getObject(index, LocalDate.class);
            case TIME -> rows.getObject(index, LocalTime.class);
            case UUID -> rows.getObject(index, UUID.class);
            case TIMESTAMP -> timestamp(rows.getObject(index, LocalDateTime.class));
            case TIMESTAMPTZ -> instant(rows.getObject(index, OffsetDateTime.class));
            case INTERVAL -> readInterval(rows, index, type);
            case ARRAY -> readArray(rows, index, type);
        };
    }

    /** Has the site plan the statement for the values of each run, and not once for all. */
    protected abstract void planEachRun(PreparedStatement statement) throws SQLException;

    /** The fetch size with which the driver brings a short answer in one round trip. */
    protected abstract int wholeAnswer();

    /** The constant of {@code java.sql.Types} with which a null is bound. */
    protected abstract int nullCode(SqlType type);

    /** Binds a value of a kind that drivers take differently. */
    protected abstract void bindSpecial(PreparedStatement statement, int index, SqlType type, Object value)
            throws SQLException;

    protected abstract @Nullable Object readInterval(ResultSet rows, int index, SqlType type) throws SQLException;

    protected abstract @Nullable Object readArray(ResultSet rows, int index, SqlType type) throws SQLException;

    /** A text form that means the same in every time zone. */
    protected static String format(Object value, SqlType type) {
        return TextForms.format(value, type, ZoneOffset.UTC);
    }

    protected static @Nullable Object parse(@Nullable String text, SqlType type) {
        return text == null ? null : TextForms.parse(text, type, Clock.systemUTC());
    }

    private static @Nullable Object unlessNull(Object value, ResultSet rows) throws SQLException {
        return rows.wasNull() ? null : value;
    }

    private static @Nullable BigDecimal readNumeric(ResultSet rows, int index, SqlType type) throws SQLException {
        BigDecimal number;
        try {
            number = rows.getBigDecimal(index);
        } catch (SQLException | ClassCastException | NumberFormatException failure) {
            String text = rows.getString(index);
            if ("NaN".equals(text) || "Infinity".equals(text) || "-Infinity".equals(text)) {
                throw SqlState.FEATURE_NOT_SUPPORTED.error(
                        "the numeric value " + text + " is not supported; store it as double precision", failure);
            }
            throw failure;
        }
        if (number == null) {
            return null;
        }
        // A site may drop trailing zeros, or give 1E+2 for 100.
        int scale = Math.max(0, type.scale() == SqlType.ANY ? number.scale() : type.scale());
        return number.setScale(scale, RoundingMode.HALF_UP);
    }

    private static @Nullable String padded(@Nullable String text, int length) {
        if (text == null || length == SqlType.ANY) {
            return text;
        }
        int missing = length - text.codePointCount(0, text.length());
        return missing > 0 ? text + " ".repeat(missing) : text;
    }

    /** An infinity comes as a time in Java's first or last year, which no finite PostgreSQL time reaches. */
    private static @Nullable LocalDateTime timestamp(@Nullable LocalDateTime time) {
        if (time == null || Math.abs(time.getYear()) < Year.MAX_VALUE) {
            return time;
        }
        return time.getYear() > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
    }

    private static @Nullable Instant instant(@Nullable OffsetDateTime time) {
        if (time == null) {
            return null;
        }
        if (Math.abs(time.getYear()) < Year.MAX_VALUE) {
            return time.toInstant();
        }
        return time.getYear() > 0 ? Instant.MAX : Instant.MIN;
    }
}

package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Converts what a setter is given to an argument of the PostgreSQL type that pgjdbc would send. */
final class ParameterValues {
    private static final SqlType TIMETZ = builtIn("timetz");
    private static final int HALF_A_MICROSECOND = 500;
    private static final Map<Class<?>, SqlType> ELEMENT_TYPES = Map.ofEntries(
            Map.entry(boolean.class, SqlType.BOOLEAN), Map.entry(Boolean.class, SqlType.BOOLEAN),
            Map.entry(short.class, SqlType.SMALLINT), Map.entry(Short.class, SqlType.SMALLINT),
            Map.entry(int.class, SqlType.INTEGER), Map.entry(Integer.class, SqlType.INTEGER),
            Map.entry(long.class, SqlType.BIGINT), Map.entry(Long.class, SqlType.BIGINT),
            Map.entry(float.class, SqlType.REAL), Map.entry(Float.class, SqlType.REAL),
            Map.entry(double.class, SqlType.DOUBLE), Map.entry(Double.class, SqlType.DOUBLE),
            Map.entry(BigDecimal.class, SqlType.NUMERIC), Map.entry(String.class, SqlType.VARCHAR),
            Map.entry(UUID.class, SqlType.UUID), Map.entry(byte[].class, SqlType.BYTEA));

    private final SqlType stringType;
    private final JdbcTemporals moments;

    ParameterValues(SqlType stringType, JdbcTemporals moments) {
        this.stringType = stringType;
        this.moments = moments;
    }

    /** The type for a constant of {@link Types}. It is unknown where several types share the constant. */
    SqlType typeOf(int code) throws SQLException {
        return switch (code) {
            case Types.BIT, Types.BOOLEAN -> SqlType.BOOLEAN;
            case Types.TINYINT, Types.SMALLINT -> SqlType.SMALLINT;
            case Types.INTEGER -> SqlType.INTEGER;
            case Types.BIGINT -> SqlType.BIGINT;
            case Types.REAL -> SqlType.REAL;
            case Types.FLOAT, Types.DOUBLE -> SqlType.DOUBLE;
            case Types.DECIMAL, Types.NUMERIC -> SqlType.NUMERIC;
            case Types.CHAR, Types.NCHAR -> SqlType.CHAR;
            case Types.VARCHAR, Types.LONGVARCHAR, Types.NVARCHAR, Types.LONGNVARCHAR, Types.CLOB, Types.NCLOB ->
                stringType;
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> SqlType.BYTEA;
            case Types.DATE -> SqlType.DATE;
            case Types.TIME,
                    Types.TIMESTAMP,
                    Types.TIME_WITH_TIMEZONE,
                    Types.TIMESTAMP_WITH_TIMEZONE,
                    Types.ARRAY,
                    Types.DISTINCT,
                    Types.STRUCT,
                    Types.SQLXML,
                    Types.NULL,
                    Types.OTHER -> SqlType.UNKNOWN;
            default -> throw SqlExceptions.of(SqlState.INVALID_PARAMETER_TYPE, "unknown java.sql.Types value " + code);
        };
    }

    Argument string(@Nullable String value) {
        return new Argument(stringType, value);
    }

    /** A Clob is text whatever {@code stringtype} says, or else its content could pass for the number of a large object. */
    static Argument clob(@Nullable String content) {
        return new Argument(SqlType.VARCHAR, content);
    }

    static Argument numeric(@Nullable BigDecimal value) throws SQLException {
        if (value == null || (value.scale() >= 0 && value.scale() <= Short.MAX_VALUE / 2)) {
            return new Argument(SqlType.NUMERIC, value);
        }
        return parsed(value.toString(), SqlType.NUMERIC);
    }

    /** Untyped text with an offset, which a type without a time zone ignores and one with a time zone heeds. */
    Argument moment(java.util.@Nullable Date value, @Nullable Calendar calendar) {
        return new Argument(SqlType.UNKNOWN, value == null ? null : moments.format(value, calendar));
    }

    Argument of(@Nullable Object value) throws SQLException {
        if (value == null) {
            return new Argument(SqlType.UNKNOWN, null);
        } else if (value instanceof String || value instanceof Character) {
            return string(value.toString());
        } else if (value instanceof Number number) {
            return number(number);
        } else if (value instanceof Boolean) {
            return new Argument(SqlType.BOOLEAN, value);
        } else if (value instanceof UUID) {
            return new Argument(SqlType.UUID, value);
        } else if (value instanceof byte[] bytes) {
            return new Argument(SqlType.BYTEA, bytes.clone());
        } else if (value instanceof java.util.Date date) {
            return moment(date, null);
        } else if (value instanceof Temporal temporal) {
            return temporal(temporal);
        }
        return composite(value);
    }

    /** The value as the type that a constant of {@link Types} names. A negative scale leaves a decimal as it is. */
    Argument of(@Nullable Object value, int code, int scale) throws SQLException {
        SqlType type = typeOf(code);
        if (value == null) {
            return new Argument(type, null);
        } else if (value instanceof InputStream stream && type.kind() == SqlType.Kind.BYTEA) {
            return new Argument(type, ParameterStreams.bytes(stream, -1));
        } else if (value instanceof Clob || value instanceof Blob || type.kind() == SqlType.Kind.BYTEA) {
            return of(value);
        } else if (type.isText() || code == Types.VARCHAR) {
            return new Argument(type, value.toString());
        } else if (type.kind() == SqlType.Kind.BOOLEAN) {
            return new Argument(
                    type, ColumnValues.truth(value instanceof Number number ? withoutZeros(number) : value.toString()));
        } else if (type.kind() != SqlType.Kind.UNKNOWN && type.kind() != SqlType.Kind.DATE) {
            return number(value, type, scale);
        } else if (code == Types.OTHER) {
            boolean typed = value instanceof UUID || PgjdbcObjects.isPgObject(value.getClass());
            return typed ? of(value) : new Argument(SqlType.UNKNOWN, value.toString());
        }
        return value instanceof String text
                ? new Argument(SqlType.UNKNOWN, text)
                : value instanceof java.util.Date date ? moment(date, code) : of(value);
    }

    /** The items of a Java array of any depth, as values of an array type's elements. */
    List<@Nullable Object> elements(Object array, SqlType type) throws SQLException {
        SqlType element = Objects.requireNonNull(type.element());
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < java.lang.reflect.Array.getLength(array); i++) {
            Object item = java.lang.reflect.Array.get(array, i);
            if (item != null && item.getClass().isArray() && !(item instanceof byte[])) {
                values.add(elements(item, type));
            } else {
                Argument given = item instanceof String || item instanceof Enum<?>
                        ? new Argument(SqlType.UNKNOWN, item.toString())
                        : of(item);
                values.add(SqlExceptions.call(() ->
                        Casts.cast(given.value(), given.type(), element, false, Clock.system(ZoneId.systemDefault()))));
            }
        }
        return Collections.unmodifiableList(values);
    }

    @SuppressWarnings("JavaUtilDate") // The caller gave one.
    private Argument moment(java.util.Date value, int code) {
        return moment(
                switch (code) {
                    case Types.DATE -> new java.sql.Date(value.getTime());
                    case Types.TIME -> new java.sql.Time(value.getTime());
                    default -> value instanceof java.sql.Timestamp ? value : new java.sql.Timestamp(value.getTime());
                },
                null);
    }

    private static Argument number(Number value) throws SQLException {
        if (value instanceof Integer) {
            return new Argument(SqlType.INTEGER, value.longValue());
        } else if (value instanceof Long) {
            return new Argument(SqlType.BIGINT, value);
        } else if (value instanceof Short || value instanceof Byte) {
            return new Argument(SqlType.SMALLINT, value.longValue());
        } else if (value instanceof Double || value instanceof Float) {
            return new Argument(value instanceof Float ? SqlType.REAL : SqlType.DOUBLE, value);
        }
        return value instanceof BigDecimal decimal ? numeric(decimal) : parsed(value.toString(), SqlType.NUMERIC);
    }

    /** Drops a fraction as Java does, but refuses a whole part that does not fit. */
    private static Argument number(Object value, SqlType type, int scale) throws SQLException {
        String text = value instanceof Boolean truth
                ? (truth ? "1" : "0")
                : value.toString().trim();
        try {
            if (type.kind() == SqlType.Kind.DOUBLE) {
                return new Argument(
                        type, value instanceof Number number ? number.doubleValue() : Double.parseDouble(text));
            } else if (type.kind() == SqlType.Kind.REAL) {
                return new Argument(type, Float.parseFloat(text));
            }
            BigDecimal decimal = (BigDecimal)
                    Objects.requireNonNull(numeric(new BigDecimal(text)).value());
            if (type.isInteger()) {
                return parsed(
                        value instanceof Number ? decimal.toBigInteger().toString() : new BigInteger(text).toString(),
                        type);
            }
            return numeric(scale < 0 ? decimal : decimal.setScale(scale, RoundingMode.HALF_UP));
        } catch (NumberFormatException failure) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_TYPE.error(
                    "cannot convert a " + value.getClass().getName() + " to type " + type.name(), failure));
        }
    }

    /** PostgreSQL keeps microseconds, and rounds to them. */
    private Argument temporal(Temporal value) throws SQLException {
        if (value instanceof LocalDate) {
            return new Argument(SqlType.DATE, value);
        } else if (value instanceof LocalTime time) {
            LocalTime rounded = time.plusNanos(HALF_A_MICROSECOND).truncatedTo(ChronoUnit.MICROS);
            return new Argument(SqlType.TIME, rounded.getHour() < time.getHour() ? LocalTime.MAX : rounded);
        } else if (value instanceof LocalDateTime moment) {
            boolean infinite = moment.equals(LocalDateTime.MAX) || moment.equals(LocalDateTime.MIN);
            return new Argument(
                    SqlType.TIMESTAMP,
                    infinite ? moment : moment.plusNanos(HALF_A_MICROSECOND).truncatedTo(ChronoUnit.MICROS));
        } else if (value instanceof OffsetTime time) {
            return new Argument(TIMETZ, moments.format(time));
        } else if (value.equals(OffsetDateTime.MAX) || value.equals(OffsetDateTime.MIN)) {
            return new Argument(SqlType.TIMESTAMPTZ, value.equals(OffsetDateTime.MAX) ? Instant.MAX : Instant.MIN);
        } else if (value instanceof OffsetDateTime moment) {
            return new Argument(
                    SqlType.TIMESTAMPTZ,
                    moment.toInstant().plusNanos(HALF_A_MICROSECOND).truncatedTo(ChronoUnit.MICROS));
        }
        throw noTypeFor(value);
    }

    private Argument composite(Object value) throws SQLException {
        if (value instanceof JdbcArray array) {
            return array.argument();
        } else if (value instanceof Array array) {
            SqlType type = builtIn(array.getBaseTypeName()).array();
            return new Argument(type, elements(array.getArray(), type));
        } else if (value instanceof Blob blob) {
            return new Argument(SqlType.BYTEA, ParameterStreams.bytes(blob.getBinaryStream(), -1));
        } else if (value instanceof Clob clob) {
            return clob(ParameterStreams.text(clob.getCharacterStream(), -1));
        } else if (PgjdbcObjects.isPgObject(value.getClass())) {
            SqlType type = builtIn(String.valueOf(PgjdbcObjects.typeName(value)));
            String text = PgjdbcObjects.text(value);
            return text == null ? new Argument(type, null) : parsed(text, type);
        }
        Class<?> component = value.getClass();
        while (component.isArray() && component != byte[].class) {
            component = component.getComponentType();
        }
        SqlType element = ELEMENT_TYPES.get(component);
        if (element == null) {
            throw noTypeFor(value);
        }
        return new Argument(element.array(), elements(value, element.array()));
    }

    private static String withoutZeros(Number number) {
        return number.toString().replaceFirst("\\.0+$", "");
    }

    private static Argument parsed(String text, SqlType type) throws SQLException {
        return new Argument(
                type, SqlExceptions.call(() -> TextForms.parse(text, type, Clock.system(ZoneId.systemDefault()))));
    }

    /** Any other type, such as an enum, is inferred from where the parameter stands. */
    private static SqlType builtIn(String name) {
        return io.intarsia.sql.type.Types.builtIn(name).orElse(SqlType.UNKNOWN);
    }

    private static SQLException noTypeFor(Object value) {
        return SqlExceptions.of(
                SqlState.INVALID_PARAMETER_TYPE,
                "cannot infer the SQL type for a " + value.getClass().getName() + "; give one to setObject");
    }
}

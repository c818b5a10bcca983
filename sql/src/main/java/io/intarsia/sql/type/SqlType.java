package io.intarsia.sql.type;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL type with its modifiers.
 *
 * @param name PostgreSQL's internal name, such as {@code int4} or {@code _text}
 * @param precision the length of a text type, the digits of a numeric, the fractional digits of a time; or {@link #ANY}
 * @param scale the fractional digits of a numeric, or {@link #ANY}
 * @param element an array's element type
 * @param labels an enum's values, in order
 */
public record SqlType(
        Kind kind,
        String name,
        int precision,
        int scale,
        @Nullable SqlType element,
        List<String> labels) {
    /** An absent modifier. */
    public static final int ANY = Integer.MIN_VALUE;

    public static final SqlType BOOLEAN = of(Kind.BOOLEAN, "bool");
    public static final SqlType SMALLINT = of(Kind.SMALLINT, "int2");
    public static final SqlType INTEGER = of(Kind.INTEGER, "int4");
    public static final SqlType BIGINT = of(Kind.BIGINT, "int8");
    public static final SqlType NUMERIC = of(Kind.NUMERIC, "numeric");
    public static final SqlType REAL = of(Kind.REAL, "float4");
    public static final SqlType DOUBLE = of(Kind.DOUBLE, "float8");
    public static final SqlType TEXT = of(Kind.TEXT, "text");
    public static final SqlType VARCHAR = of(Kind.VARCHAR, "varchar");
    public static final SqlType CHAR = of(Kind.CHAR, "bpchar");
    public static final SqlType BYTEA = of(Kind.BYTEA, "bytea");
    public static final SqlType DATE = of(Kind.DATE, "date");
    public static final SqlType TIME = of(Kind.TIME, "time");
    public static final SqlType TIMESTAMP = of(Kind.TIMESTAMP, "timestamp");
    public static final SqlType TIMESTAMPTZ = of(Kind.TIMESTAMPTZ, "timestamptz");
    public static final SqlType INTERVAL = of(Kind.INTERVAL, "interval");
    public static final SqlType UUID = of(Kind.UUID, "uuid");
    public static final SqlType JSON = of(Kind.JSON, "json");
    public static final SqlType JSONB = of(Kind.JSONB, "jsonb");
    public static final SqlType UNKNOWN = of(Kind.UNKNOWN, "unknown");

    /** The kinds of type, each with the Java class of its values. SQL's null is Java's null. */
    public enum Kind {
        /** {@code Boolean}. */
        BOOLEAN,
        /** {@code Long}, like the other two integer kinds, so that they compare and hash alike. */
        SMALLINT,
        INTEGER,
        BIGINT,
        /** {@code BigDecimal}, at PostgreSQL's display scale. */
        NUMERIC,
        /** {@code Float}. */
        REAL,
        /** {@code Double}. */
        DOUBLE,
        /** {@code String}. */
        TEXT,
        VARCHAR,
        /** {@code String}, padded with blanks to the type's length. */
        CHAR,
        /** {@code byte[]}. */
        BYTEA,
        /** {@code LocalDate}; its {@code MIN} and {@code MAX} are the infinities. */
        DATE,
        /** {@code LocalTime}. */
        TIME,
        /** {@code LocalDateTime}; its {@code MIN} and {@code MAX} are the infinities. */
        TIMESTAMP,
        /** {@code Instant}; its {@code MIN} and {@code MAX} are the infinities. */
        TIMESTAMPTZ,
        /** {@link Interval}. */
        INTERVAL,
        /** {@code java.util.UUID}. */
        UUID,
        /** {@code String}, as written. */
        JSON,
        /** {@code String}, in PostgreSQL's normal form. */
        JSONB,
        /** {@code List} of the element type's values, nulls included; a further dimension is a nested list. */
        ARRAY,
        /** {@code String}: the label. */
        ENUM,
        /** {@code String}: the text form of a type that only a PostgreSQL site understands. */
        OTHER,
        /** {@code String}: a quoted literal or untyped parameter that has not met a type yet. */
        UNKNOWN
    }

    public SqlType {
        labels = List.copyOf(labels);
    }

    public static SqlType of(Kind kind, String name) {
        return new SqlType(kind, name, ANY, ANY, null, List.of());
    }

    public SqlType array() {
        return new SqlType(Kind.ARRAY, "_" + name, ANY, ANY, this, List.of());
    }

    public SqlType withModifiers(int newPrecision, int newScale) {
        return new SqlType(kind, name, newPrecision, newScale, element, labels);
    }

    public SqlType withoutModifiers() {
        return element != null ? element.withoutModifiers().array() : withModifiers(ANY, ANY);
    }

    public boolean isInteger() {
        return kind == Kind.SMALLINT || kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    public boolean isText() {
        return kind == Kind.TEXT || kind == Kind.VARCHAR || kind == Kind.CHAR;
    }
}

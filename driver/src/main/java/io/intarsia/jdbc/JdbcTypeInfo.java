package io.intarsia.jdbc;

import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;

/** What JDBC's metadata says about a type, with the figures that pgjdbc gives. */
record JdbcTypeInfo(SqlType type) {
    /** The types that a column can have at every kind of site. */
    static final List<SqlType> COMMON = List.of(
            SqlType.BOOLEAN,
            SqlType.SMALLINT,
            SqlType.INTEGER,
            SqlType.BIGINT,
            SqlType.NUMERIC,
            SqlType.REAL,
            SqlType.DOUBLE,
            SqlType.VARCHAR,
            SqlType.TEXT,
            SqlType.CHAR,
            SqlType.BYTEA,
            SqlType.DATE,
            SqlType.TIME,
            SqlType.TIMESTAMP,
            SqlType.TIMESTAMPTZ,
            SqlType.INTERVAL,
            SqlType.UUID,
            SqlType.JSON,
            SqlType.JSONB);

    private static final int UNBOUNDED = Integer.MAX_VALUE;
    private static final int WIDEST_NUMERIC = 131_089;
    private static final int MICROSECOND_DIGITS = 6;

    int code() {
        return Types.jdbcCode(type);
    }

    String name() {
        return type.name();
    }

    /** The name of a column of this type that takes its values from a sequence. */
    String serialName() {
        return switch (type.kind()) {
            case SMALLINT -> "smallserial";
            case INTEGER -> "serial";
            case BIGINT -> "bigserial";
            default -> name();
        };
    }

    int precision() {
        SqlType element = Types.elementOf(type);
        return switch (element.kind()) {
            case BOOLEAN -> 1;
            case SMALLINT -> 5;
            case INTEGER -> 10;
            case BIGINT -> 19;
            case REAL -> 8;
            case DOUBLE -> 17;
            case NUMERIC -> modifier(element.precision(), 0);
            default -> displaySize();
        };
    }

    /** The largest precision or length that a column of the type can declare, or 0 if it takes none. */
    int largestPrecision() {
        return switch (Types.elementOf(type).kind()) {
            case NUMERIC -> 1000;
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> MICROSECOND_DIGITS;
            case VARCHAR, CHAR -> 10_485_760;
            default -> 0;
        };
    }

    int scale() {
        SqlType element = Types.elementOf(type);
        return switch (element.kind()) {
            case REAL, DOUBLE -> precision();
            case NUMERIC -> modifier(element.scale(), 0);
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> modifier(element.precision(), MICROSECOND_DIGITS);
            default -> 0;
        };
    }

    int displaySize() {
        SqlType element = Types.elementOf(type);
        return switch (element.kind()) {
            case BOOLEAN -> 1;
            case SMALLINT, INTEGER, BIGINT -> precision() + 1;
            case REAL -> 15;
            case DOUBLE -> 25;
            case NUMERIC ->
                element.precision() == SqlType.ANY ? WIDEST_NUMERIC : 1 + precision() + (scale() == 0 ? 0 : 1);
            case DATE -> 13;
            case TIME -> 8 + fractionWidth();
            case TIMESTAMP -> 22 + fractionWidth();
            case TIMESTAMPTZ -> 28 + fractionWidth();
            case INTERVAL -> 49;
            case VARCHAR, CHAR -> modifier(element.precision(), UNBOUNDED);
            default -> UNBOUNDED;
        };
    }

    boolean isSigned() {
        return Types.isNumber(Types.elementOf(type));
    }

    boolean isCaseSensitive() {
        return !isSigned()
                && switch (Types.elementOf(type).kind()) {
                    case BOOLEAN, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> false;
                    default -> true;
                };
    }

    /** The class of what {@code getObject} returns. */
    Class<?> javaClass() {
        return switch (type.kind()) {
            case BOOLEAN -> Boolean.class;
            case SMALLINT, INTEGER -> Integer.class;
            case BIGINT -> Long.class;
            case NUMERIC -> BigDecimal.class;
            case REAL -> Float.class;
            case DOUBLE -> Double.class;
            case TEXT, VARCHAR, CHAR, ENUM, UNKNOWN -> String.class;
            case BYTEA -> byte[].class;
            case DATE -> java.sql.Date.class;
            case TIME -> java.sql.Time.class;
            case TIMESTAMP, TIMESTAMPTZ -> java.sql.Timestamp.class;
            case UUID -> UUID.class;
            case ARRAY -> java.sql.Array.class;
            case INTERVAL, JSON, JSONB -> PgjdbcObjects.classOf(type);
            case OTHER ->
                switch (code()) {
                    case java.sql.Types.BIGINT -> Long.class;
                    case java.sql.Types.DOUBLE -> Double.class;
                    case java.sql.Types.TIME -> java.sql.Time.class;
                    default -> PgjdbcObjects.classOf(type);
                };
        };
    }

    private int fractionWidth() {
        return scale() == 0 ? 0 : Math.max(scale(), 2) + 1;
    }

    private static int modifier(int modifier, int absent) {
        return modifier == SqlType.ANY ? absent : modifier;
    }
}

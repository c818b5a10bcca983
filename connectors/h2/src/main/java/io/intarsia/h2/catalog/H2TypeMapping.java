package io.intarsia.h2.catalog;

import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.Locale;
import java.util.UUID;

/** H2's types in PostgreSQL's terms, and the H2 columns that hold PostgreSQL's values exactly. */
public final class H2TypeMapping {
    private static final int LONGEST_TEXT = 2 * 10_485_760;
    private static final int MOST_DIGITS = 1000;
    private static final int MICROSECONDS = 6;
    private static final String AS_TEXT = "CAST({0} AS CHARACTER VARYING)";

    /**
     * How an H2 column is seen.
     *
     * @param reading as in {@link Copy.StoredColumn}
     * @param writable whether a value of the type, as the driver sends it, arrives unchanged
     * @param rounded as in {@link Copy.StoredColumn}
     */
    record Mapping(SqlType type, String reading, boolean writable, boolean rounded) {
        private Mapping(SqlType type, String reading, boolean writable) {
            this(type, reading, writable, false);
        }

        private Mapping(SqlType type) {
            this(type, "{0}", true);
        }
    }

    private H2TypeMapping() {}

    /** Maps a column of {@code INFORMATION_SCHEMA.COLUMNS}. */
    static Mapping map(String dataType, long length, int precision, int scale, int fractionDigits) {
        SqlType text = length > LONGEST_TEXT ? SqlType.TEXT : SqlType.VARCHAR.withModifiers((int) length, SqlType.ANY);
        return switch (dataType.toUpperCase(Locale.ROOT)) {
            case "BOOLEAN" -> new Mapping(SqlType.BOOLEAN);
            case "TINYINT" -> new Mapping(SqlType.SMALLINT, "CAST({0} AS SMALLINT)", true);
            case "SMALLINT" -> new Mapping(SqlType.SMALLINT);
            case "INTEGER" -> new Mapping(SqlType.INTEGER);
            case "BIGINT" -> new Mapping(SqlType.BIGINT);
            case "NUMERIC", "DECIMAL" ->
                new Mapping(SqlType.NUMERIC.withModifiers(Math.min(precision, MOST_DIGITS), scale));
            case "DECFLOAT" -> new Mapping(SqlType.NUMERIC, AS_TEXT, true);
            case "REAL" -> new Mapping(SqlType.REAL);
            case "DOUBLE PRECISION" -> new Mapping(SqlType.DOUBLE);
            case "CHARACTER VARYING" -> new Mapping(text);
            case "VARCHAR_IGNORECASE", "CHARACTER LARGE OBJECT" -> new Mapping(text, AS_TEXT, true);
            case "ENUM" -> new Mapping(SqlType.TEXT, AS_TEXT, true);
            case "CHARACTER" -> new Mapping(SqlType.CHAR.withModifiers((int) length, SqlType.ANY));
            case "BINARY VARYING" -> new Mapping(SqlType.BYTEA);
            case "BINARY", "BINARY LARGE OBJECT", "JAVA_OBJECT" ->
                new Mapping(SqlType.BYTEA, "CAST({0} AS BINARY VARYING)", true);
            case "DATE" -> new Mapping(SqlType.DATE);
            case "TIME" -> temporal(SqlType.TIME, fractionDigits);
            case "TIMESTAMP" -> temporal(SqlType.TIMESTAMP, fractionDigits);
            case "TIMESTAMP WITH TIME ZONE" -> temporal(SqlType.TIMESTAMPTZ, fractionDigits);
            case "UUID" -> new Mapping(SqlType.UUID);
            case "JSON" -> new Mapping(SqlType.JSON, AS_TEXT, false);
            default -> new Mapping(SqlType.TEXT, AS_TEXT, false);
        };
    }

    private static Mapping temporal(SqlType type, int fractionDigits) {
        if (fractionDigits < MICROSECONDS) {
            return new Mapping(type.withModifiers(fractionDigits, SqlType.ANY));
        }
        return fractionDigits == MICROSECONDS
                ? new Mapping(type)
                : new Mapping(type, "CAST({0} AS " + sql(type) + ")", true, true);
    }

    /** The type of a new H2 column for values of this type. */
    public static String sql(SqlType type) {
        return declared(storage(type));
    }

    /** The type of an H2 column that is seen as this one. */
    public static String declared(SqlType stored) {
        int fractionDigits = stored.precision() == SqlType.ANY ? MICROSECONDS : stored.precision();
        return switch (stored.kind()) {
            case TEXT -> "CHARACTER VARYING";
            case VARCHAR -> "CHARACTER VARYING(" + stored.precision() + ")";
            case BYTEA -> "BINARY VARYING";
            case TIME -> "TIME(" + fractionDigits + ")";
            case TIMESTAMP -> "TIMESTAMP(" + fractionDigits + ")";
            case TIMESTAMPTZ -> "TIMESTAMP(" + fractionDigits + ") WITH TIME ZONE";
            default -> Types.sql(stored).toUpperCase(Locale.ROOT);
        };
    }

    /** Whether values are kept as PostgreSQL prints them, because no type of H2's would keep them all apart. */
    public static boolean isPrinted(SqlType type) {
        return !type.isText() && storage(type).isText();
    }

    /** The type as which a new H2 column for values of this type is seen. */
    static SqlType storage(SqlType type) {
        boolean unmodified = type.precision() == SqlType.ANY;
        return switch (type.kind()) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, BYTEA, DATE, UUID -> type;
            case NUMERIC -> unmodified ? SqlType.TEXT : digits(type);
            // H2 counts UTF-16 units, of which a character may take two.
            case VARCHAR, CHAR ->
                unmodified ? SqlType.TEXT : SqlType.VARCHAR.withModifiers(2 * type.precision(), SqlType.ANY);
            case TIME, TIMESTAMP, TIMESTAMPTZ -> type.precision() == MICROSECONDS ? type.withoutModifiers() : type;
            default -> SqlType.TEXT;
        };
    }

    private static SqlType digits(SqlType numeric) {
        int scale = Math.max(numeric.scale(), 0);
        return numeric.withModifiers(Math.max(numeric.precision() - Math.min(numeric.scale(), 0), scale), scale);
    }
}

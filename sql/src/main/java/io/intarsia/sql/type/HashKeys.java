package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stand-ins for values, whose {@code equals} and {@code hashCode} follow SQL's equality. */
public final class HashKeys {
    /** The types that only a site understands, but whose values are equal just when their text forms are. */
    private static final Set<String> EQUAL_AS_TEXT = Set.of(
            "oid",
            "regclass",
            "regtype",
            "char",
            "money",
            "bit",
            "varbit",
            "timetz",
            "inet",
            "cidr",
            "macaddr",
            "macaddr8",
            "int4range",
            "int8range",
            "daterange",
            "tsrange",
            "tstzrange",
            "tsvector",
            "ltree",
            "pg_lsn",
            "void");

    private HashKeys() {}

    /** Whether values of the type are their own keys, as integers, text and dates are. */
    public static boolean isIdentity(SqlType type) {
        return switch (type.kind()) {
            case NUMERIC, REAL, DOUBLE, CHAR, BYTEA, INTERVAL, JSONB, ARRAY -> false;
            case OTHER -> EQUAL_AS_TEXT.contains(type.name());
            default -> true;
        };
    }

    /** The key of a value. Null is its own key. */
    public static @Nullable Object of(@Nullable Object value, SqlType type) {
        return value == null || isIdentity(type) ? value : key(value, type);
    }

    private static Object key(Object value, SqlType type) {
        return switch (type.kind()) {
            case NUMERIC -> ((BigDecimal) value).stripTrailingZeros();
            case REAL, DOUBLE -> ((Number) value).doubleValue() + 0.0;
            case CHAR -> TextForms.unpadded((String) value);
            case BYTEA -> ByteBuffer.wrap((byte[]) value);
            case INTERVAL -> ((Interval) value).span();
            case JSONB -> Json.rewrite((String) value, BigDecimal::stripTrailingZeros);
            case ARRAY ->
                isIdentity(Types.elementOf(type))
                        ? value
                        : ArrayValues.map((List<?>) value, element -> key(element, Types.elementOf(type)));
            default ->
                throw SqlError.unsupported(
                        "matching values of type " + Types.baseName(type) + " outside a PostgreSQL site");
        };
    }
}

package io.intarsia.sql.type;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The lengths and precisions that information_schema gives for a type. Each is empty where it does not apply. */
public final class TypeMeasures {
    /** By the name of the function of information_schema that gives one, for a type's number and modifier. */
    public static final Map<String, Function<SqlType, Optional<Integer>>> FUNCTIONS = Map.of(
            "_pg_char_max_length", TypeMeasures::length,
            "_pg_char_octet_length", TypeMeasures::octetLength,
            "_pg_numeric_precision", TypeMeasures::precision,
            "_pg_numeric_precision_radix", TypeMeasures::radix,
            "_pg_numeric_scale", TypeMeasures::scale,
            "_pg_datetime_precision", TypeMeasures::timePrecision);

    private static final int MICROSECONDS = 6;
    private static final int BYTES_PER_CHARACTER = 4;

    private TypeMeasures() {}

    public static Optional<Integer> length(SqlType type) {
        return declared(type).filter(any -> type.isText());
    }

    public static Optional<Integer> octetLength(SqlType type) {
        return Optional.of(length(type)
                        .map(characters -> characters * BYTES_PER_CHARACTER)
                        .orElse(1 << 30))
                .filter(any -> type.isText());
    }

    public static Optional<Integer> precision(SqlType type) {
        return switch (type.kind()) {
            case SMALLINT -> Optional.of(Short.SIZE);
            case INTEGER -> Optional.of(Integer.SIZE);
            case BIGINT -> Optional.of(Long.SIZE);
            case REAL -> Optional.of(24);
            case DOUBLE -> Optional.of(53);
            case NUMERIC -> declared(type);
            default -> Optional.empty();
        };
    }

    public static Optional<Integer> radix(SqlType type) {
        return Optional.of(type.kind() == SqlType.Kind.NUMERIC ? 10 : 2).filter(any -> Types.isNumber(type));
    }

    public static Optional<Integer> scale(SqlType type) {
        return type.isInteger()
                ? Optional.of(0)
                : declared(type)
                        .filter(any -> type.kind() == SqlType.Kind.NUMERIC)
                        .map(any -> type.scale());
    }

    public static Optional<Integer> timePrecision(SqlType type) {
        return switch (type.kind()) {
            case DATE -> Optional.of(0);
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
                Optional.of(declared(type).orElse(MICROSECONDS));
            default -> Optional.empty();
        };
    }

    private static Optional<Integer> declared(SqlType type) {
        return Optional.of(type.precision()).filter(precision -> precision != SqlType.ANY);
    }
}

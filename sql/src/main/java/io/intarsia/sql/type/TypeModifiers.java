package io.intarsia.sql.type;

import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** Fits a value to the length, precision, scale or fields of its type. */
final class TypeModifiers {
    private TypeModifiers() {}

    static Object apply(Object value, SqlType type, boolean explicit) {
        return switch (type.kind()) {
            case NUMERIC -> numeric((BigDecimal) value, type);
            case VARCHAR, CHAR -> text((String) value, type, explicit);
            case TIME -> DateTimes.time(round(DateTimes.micros((LocalTime) value), type));
            case TIMESTAMP -> timestamp((LocalDateTime) value, type);
            case TIMESTAMPTZ ->
                DateTimes.instant(timestamp(DateTimes.local((Instant) value, ZoneOffset.UTC), type), ZoneOffset.UTC);
            case INTERVAL -> interval((Interval) value, type);
            default -> value;
        };
    }

    private static BigDecimal numeric(BigDecimal value, SqlType type) {
        BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
        if (rounded.precision() > type.precision()) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("numeric field overflow: a value of type "
                    + Types.displayName(type) + " must round to less than 10^" + (type.precision() - type.scale()));
        }
        return Numbers.numeric(rounded);
    }

    private static String text(String value, SqlType type, boolean explicit) {
        int missing = type.precision() - value.codePointCount(0, value.length());
        if (missing >= 0) {
            return type.kind() == SqlType.Kind.CHAR ? value + " ".repeat(missing) : value;
        }
        int end = value.offsetByCodePoints(0, type.precision());
        if (!explicit && TextForms.unpadded(value).length() > end) {
            throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error("value too long for type " + Types.displayName(type));
        }
        return value.substring(0, end);
    }

    private static LocalDateTime timestamp(LocalDateTime value, SqlType type) {
        return DateTimes.infinity(value) != 0 ? value : DateTimes.timestamp(round(DateTimes.micros(value), type));
    }

    private static Interval interval(Interval value, SqlType type) {
        DateTimeUnit last = IntervalFields.of(type).map(IntervalFields::last).orElse(DateTimeUnit.SECOND);
        return last == DateTimeUnit.SECOND
                ? new Interval(value.months(), value.days(), round(value.microseconds(), type))
                : last.truncate(value);
    }

    private static long round(long micros, SqlType type) {
        if (type.precision() == SqlType.ANY) {
            return micros;
        }
        return BigDecimal.valueOf(micros, 6)
                .setScale(type.precision(), RoundingMode.HALF_UP)
                .movePointRight(6)
                .longValue();
    }
}

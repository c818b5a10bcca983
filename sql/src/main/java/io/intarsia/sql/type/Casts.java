package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.type.SqlType.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Converts values between types, with PostgreSQL's rounding, range checks and errors. */
public final class Casts {
    private static final Conversion UNCHANGED = (value, clock) -> value;

    private Casts() {}

    /** The conversion for a pair of types that {@link Coercion#EXPLICIT} allows, the target's modifiers included. */
    public static Conversion conversion(SqlType from, SqlType to, boolean explicit) {
        SqlType element = to.element();
        if (element != null) {
            boolean parsed = from.element() == null;
            Conversion whole = parsed ? between(from, to) : UNCHANGED;
            Conversion each = conversion(parsed ? element : Types.elementOf(from), element, explicit);
            return (value, clock) ->
                    ArrayValues.map((List<?>) whole.apply(value, clock), one -> each.apply(one, clock));
        }
        Conversion plain = between(from, to);
        if (to.precision() == SqlType.ANY && to.scale() == SqlType.ANY) {
            return plain;
        }
        return (value, clock) -> TypeModifiers.apply(plain.apply(value, clock), to, explicit);
    }

    public static @Nullable Object cast(
            @Nullable Object value, SqlType from, SqlType to, boolean explicit, Clock clock) {
        return value == null ? null : conversion(from, to, explicit).apply(value, clock);
    }

    /** Whether the cast's result depends on neither the time zone nor the time. */
    public static boolean isImmutable(SqlType from, SqlType to) {
        SqlType source = Types.elementOf(from);
        SqlType target = Types.elementOf(to);
        if (source.kind() == target.kind()) {
            return true;
        }
        boolean readsMoment = isString(source) && TypeCategory.of(target) == TypeCategory.DATETIME;
        return !readsMoment && source.kind() != Kind.TIMESTAMPTZ && target.kind() != Kind.TIMESTAMPTZ;
    }

    private static boolean isString(SqlType type) {
        return type.isText() || type.kind() == Kind.UNKNOWN;
    }

    private static Conversion between(SqlType from, SqlType to) {
        if (Types.same(from, to)) {
            return UNCHANGED;
        }
        if (!Coercion.EXPLICIT.allows(from, to) && to.kind() != Kind.UNKNOWN) {
            throw SqlState.CANNOT_COERCE.error(
                    "cannot cast type " + Types.baseName(from) + " to " + Types.baseName(to));
        }
        if (to.equals(Types.NAME)) {
            Conversion text = toText(from);
            return (value, clock) -> Keywords.truncate((String) text.apply(value, clock));
        }
        if (isString(to)) {
            return toText(from);
        }
        if (isString(from) || from.kind() == Kind.JSON) {
            return (value, clock) -> TextForms.parse((String) value, to, clock);
        }
        return switch (from.kind()) {
            case BOOLEAN -> (value, clock) -> (Boolean) value ? 1L : 0L;
            case SMALLINT, INTEGER, BIGINT -> fromInteger(to);
            case NUMERIC -> fromNumeric(to);
            case REAL, DOUBLE -> fromFloat(from, to);
            case DATE -> {
                Conversion onward = fromTimestamp(to);
                yield (value, clock) -> onward.apply(DateTimes.startOf((LocalDate) value), clock);
            }
            case TIMESTAMP -> fromTimestamp(to);
            case TIMESTAMPTZ -> {
                Conversion onward = fromTimestamp(to);
                yield (value, clock) -> onward.apply(DateTimes.local((Instant) value, clock.getZone()), clock);
            }
            case TIME -> (value, clock) -> new Interval(0, 0, DateTimes.micros((LocalTime) value));
            case INTERVAL ->
                (value, clock) ->
                        DateTimes.time(Math.floorMod(((Interval) value).microseconds(), DateTimes.MICROS_PER_DAY));
            case JSONB -> fromJsonb(to);
            default -> throw onlyAtSite(from, to);
        };
    }

    private static Conversion toText(SqlType from) {
        return switch (from.kind()) {
            case CHAR -> (value, clock) -> TextForms.unpadded((String) value);
            case BOOLEAN -> (value, clock) -> value.toString();
            case TEXT, VARCHAR, UNKNOWN -> UNCHANGED;
            default -> (value, clock) -> TextForms.format(value, from, clock.getZone());
        };
    }

    private static Conversion fromInteger(SqlType to) {
        return switch (to.kind()) {
            case BOOLEAN -> (value, clock) -> (Long) value != 0;
            case SMALLINT, INTEGER, BIGINT -> (value, clock) -> Numbers.integer(((Long) value).longValue(), to);
            case NUMERIC -> (value, clock) -> BigDecimal.valueOf((Long) value);
            case REAL -> (value, clock) -> ((Long) value).floatValue();
            case DOUBLE -> (value, clock) -> ((Long) value).doubleValue();
            default -> throw onlyAtSite(SqlType.BIGINT, to);
        };
    }

    private static Conversion fromNumeric(SqlType to) {
        return switch (to.kind()) {
            case SMALLINT, INTEGER, BIGINT -> (value, clock) -> Numbers.integer((BigDecimal) value, to);
            case NUMERIC -> UNCHANGED;
            case REAL, DOUBLE -> (value, clock) -> TextForms.parse(value.toString(), to, clock);
            default -> throw onlyAtSite(SqlType.NUMERIC, to);
        };
    }

    private static Conversion fromFloat(SqlType from, SqlType to) {
        int digits = from.kind() == Kind.REAL ? NumberText.FLOAT_DIGITS : NumberText.DOUBLE_DIGITS;
        return switch (to.kind()) {
            case SMALLINT, INTEGER, BIGINT -> (value, clock) -> Numbers.integer(((Number) value).doubleValue(), to);
            case NUMERIC -> (value, clock) -> numeric(((Number) value).doubleValue(), digits);
            case DOUBLE -> (value, clock) -> ((Number) value).doubleValue();
            case REAL -> (value, clock) -> real((Double) value);
            default -> throw onlyAtSite(from, to);
        };
    }

    private static float real(double value) {
        return (float) Numbers.checked((float) value, Double.isInfinite(value), value == 0);
    }

    private static BigDecimal numeric(double value, int digits) {
        if (!Double.isFinite(value)) {
            throw Numbers.notFinite();
        }
        return Numbers.numeric(
                new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN)).stripTrailingZeros());
    }

    private static Conversion fromTimestamp(SqlType to) {
        return switch (to.kind()) {
            case DATE -> (value, clock) -> ((LocalDateTime) value).toLocalDate();
            case TIME -> (value, clock) -> timeOf((LocalDateTime) value);
            case TIMESTAMP -> UNCHANGED;
            case TIMESTAMPTZ -> (value, clock) -> DateTimes.instant((LocalDateTime) value, clock.getZone());
            default -> throw onlyAtSite(SqlType.TIMESTAMP, to);
        };
    }

    private static LocalTime timeOf(LocalDateTime timestamp) {
        if (DateTimes.infinity(timestamp) != 0) {
            throw SqlError.unsupported("the time of an infinite timestamp");
        }
        return timestamp.toLocalTime();
    }

    private static Conversion fromJsonb(SqlType to) {
        if (to.kind() == Kind.JSON) {
            return UNCHANGED;
        }
        Json.Kind needed = to.kind() == Kind.BOOLEAN ? Json.Kind.BOOLEAN : Json.Kind.NUMBER;
        Conversion onward = needed == Json.Kind.BOOLEAN ? UNCHANGED : fromNumeric(to);
        return (value, clock) -> {
            Json.Kind kind = Json.kind((String) value);
            if (kind != needed) {
                throw SqlState.INVALID_PARAMETER_VALUE.error(
                        "cannot cast jsonb " + kind.name().toLowerCase(Locale.ROOT) + " to type " + Types.baseName(to));
            }
            return onward.apply(
                    TextForms.parse((String) value, kind == Json.Kind.BOOLEAN ? to : SqlType.NUMERIC, clock), clock);
        };
    }

    private static SqlError onlyAtSite(SqlType from, SqlType to) {
        return SqlError.unsupported(
                "a cast from " + Types.baseName(from) + " to " + Types.baseName(to) + " outside a PostgreSQL site");
    }
}

package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The ranges of the number types. */
public final class Numbers {
    /** The most digits that a numeric has after the point. */
    public static final int LARGEST_SCALE = 16_383;

    /** The most digits that a numeric has before the point. */
    public static final int LARGEST_MAGNITUDE = 131_072;

    private Numbers() {}

    /** The value, if it fits the integer type; otherwise 22003. */
    public static long integer(long value, SqlType type) {
        boolean fits = switch (type.kind()) {
            case SMALLINT -> value == (short) value;
            case INTEGER -> value == (int) value;
            default -> true;
        };
        if (!fits) {
            throw outOfRange(type);
        }
        return value;
    }

    /** A numeric as an integer, with halves rounded away from zero. */
    public static long integer(BigDecimal value, SqlType type) {
        try {
            return integer(value.setScale(0, RoundingMode.HALF_UP).longValueExact(), type);
        } catch (ArithmeticException tooLarge) {
            throw outOfRange(type);
        }
    }

    /** A float as an integer, with halves rounded to even. */
    public static long integer(double value, SqlType type) {
        double rounded = Math.rint(value);
        if (!(rounded >= -0x1p63 && rounded < 0x1p63)) {
            throw outOfRange(type);
        }
        return integer((long) rounded, type);
    }

    /** A value as a numeric holds it: with a scale from zero to the largest, and not too large. */
    public static BigDecimal numeric(BigDecimal value) {
        if (value.signum() != 0 && (long) value.precision() - value.scale() > LARGEST_MAGNITUDE) {
            throw numericOverflow();
        }
        if (value.scale() < 0) {
            return value.setScale(0, RoundingMode.UNNECESSARY);
        }
        return value.scale() > LARGEST_SCALE ? value.setScale(LARGEST_SCALE, RoundingMode.HALF_UP) : value;
    }

    /** The result of a float operation, which is an error if it became infinite or zero without reason. */
    public static double checked(double result, boolean mayBeInfinite, boolean mayBeZero) {
        if (Double.isInfinite(result) && !mayBeInfinite) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value out of range: overflow");
        }
        if (result == 0 && !mayBeZero) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value out of range: underflow");
        }
        return result;
    }

    public static SqlError outOfRange(SqlType type) {
        return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(Types.baseName(type) + " out of range");
    }

    public static SqlError numericOverflow() {
        return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value overflows numeric format");
    }

    public static SqlError divisionByZero() {
        return SqlState.DIVISION_BY_ZERO.error("division by zero");
    }

    static SqlError notFinite() {
        return SqlError.unsupported("a numeric that is NaN or infinite");
    }
}

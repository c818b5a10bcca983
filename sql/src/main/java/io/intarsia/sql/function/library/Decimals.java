package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** Exact operations on numerics, and the scale that PostgreSQL gives their results. */
final class Decimals {
    /** An inexact result has about this many digits, so that it is no worse than a double. */
    static final int SIGNIFICANT_DIGITS = 16;

    static final int LARGEST_CHOSEN_SCALE = 1000;

    /** PostgreSQL holds digits in groups of four, and chooses scales by whole groups. */
    private static final int GROUP = 4;

    private Decimals() {}

    static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        int weight =
                weight(dividend) - weight(nonZero(divisor)) - (firstGroup(dividend) <= firstGroup(divisor) ? 1 : 0);
        return dividend.divide(divisor, chosenScale(weight * GROUP, dividend, divisor), RoundingMode.HALF_UP);
    }

    /** The scale for a result whose first digit is at about this power of ten. */
    static int chosenScale(int exponent, BigDecimal first, BigDecimal second) {
        int scale = Math.max(SIGNIFICANT_DIGITS - exponent, Math.max(first.scale(), second.scale()));
        return Math.min(scale, LARGEST_CHOSEN_SCALE);
    }

    /** The power of ten of the first digit. */
    static int exponent(BigDecimal value) {
        return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
    }

    private static int weight(BigDecimal value) {
        return Math.floorDiv(exponent(value), GROUP);
    }

    private static int firstGroup(BigDecimal value) {
        return value.abs().scaleByPowerOfTen(-GROUP * weight(value)).intValue();
    }

    static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        return dividend.divide(nonZero(divisor), 0, RoundingMode.DOWN);
    }

    static BigDecimal remainder(BigDecimal dividend, BigDecimal divisor) {
        return dividend.subtract(quotient(dividend, divisor).multiply(divisor));
    }

    static BigDecimal greatestCommonDivisor(BigDecimal first, BigDecimal second) {
        int scale = Math.max(first.scale(), second.scale());
        return new BigDecimal(
                first.movePointRight(scale)
                        .toBigInteger()
                        .gcd(second.movePointRight(scale).toBigInteger()),
                scale);
    }

    static BigDecimal leastCommonMultiple(BigDecimal first, BigDecimal second) {
        BigDecimal divisor = greatestCommonDivisor(first, second);
        return divisor.signum() == 0
                ? divisor
                : first.multiply(second).abs().divide(divisor, divisor.scale(), RoundingMode.HALF_UP);
    }

    static BigDecimal round(BigDecimal value, long scale, RoundingMode mode) {
        long bounded = Math.max(-Numbers.LARGEST_MAGNITUDE - 1, Math.min(scale, Numbers.LARGEST_SCALE));
        return Numbers.numeric(value.setScale((int) bounded, mode));
    }

    static BigDecimal squareRoot(BigDecimal value) {
        if (value.signum() < 0) {
            throw negativeRoot();
        }
        return squareRoot(value, chosenScale(weight(value) * GROUP / 2 + 1, value, value));
    }

    static BigDecimal squareRoot(BigDecimal value, int scale) {
        BigInteger root = value.movePointRight(2 * (scale + 1)).toBigInteger().sqrt();
        return new BigDecimal(root, scale + 1).setScale(scale, RoundingMode.HALF_UP);
    }

    static SqlError negativeRoot() {
        return SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION.error("cannot take square root of a negative number");
    }

    private static BigDecimal nonZero(BigDecimal divisor) {
        if (divisor.signum() == 0) {
            throw Numbers.divisionByZero();
        }
        return divisor;
    }
}

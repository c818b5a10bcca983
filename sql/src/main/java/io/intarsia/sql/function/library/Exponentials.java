package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Powers and logarithms of numerics, rounded at the scale that PostgreSQL chooses. */
final class Exponentials {
    private static final int GUARD_DIGITS = 20;

    /** The largest size of x for which PostgreSQL computes e^x. */
    private static final double LARGEST_EXPONENT = 6000;

    private static final double LOG10_OF_E = 0.434294481903252;
    private static final BigDecimal VANISHED = BigDecimal.valueOf(0, Decimals.LARGEST_CHOSEN_SCALE);
    private static final BigDecimal NEARNESS = new BigDecimal("0.1");
    private static final int LARGEST_INTEGER_POWER = 999_999_999;

    private Exponentials() {}

    static BigDecimal exp(BigDecimal exponent) {
        double estimate = exponent.doubleValue();
        if (Math.abs(estimate) >= LARGEST_EXPONENT) {
            return beyondRange(estimate);
        }
        int magnitude = (int) (estimate * LOG10_OF_E);
        int scale = Decimals.chosenScale(magnitude, exponent, exponent);
        return exp(exponent, digits(magnitude, scale)).setScale(scale, RoundingMode.HALF_UP);
    }

    static BigDecimal ln(BigDecimal value) {
        int magnitude = magnitudeOfLogarithm(value);
        int scale = Decimals.chosenScale(magnitude, value, value);
        return ln(value, digits(magnitude, scale)).setScale(scale, RoundingMode.HALF_UP);
    }

    static BigDecimal log(BigDecimal base, BigDecimal value) {
        int magnitude = magnitudeOfLogarithm(value) - magnitudeOfLogarithm(base);
        if (base.compareTo(BigDecimal.ONE) == 0) {
            throw Numbers.divisionByZero();
        }
        int scale = Decimals.chosenScale(magnitude, base, value);
        MathContext digits = digits(magnitude, scale);
        return ln(value, digits).divide(ln(base, digits), scale, RoundingMode.HALF_UP);
    }

    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        boolean whole = exponent.stripTrailingZeros().scale() <= 0;
        requireRealPower(base.signum(), exponent.signum(), whole);
        boolean small = whole && exponent.abs().compareTo(BigDecimal.valueOf(LARGEST_INTEGER_POWER)) <= 0;
        if (base.signum() == 0) {
            BigDecimal result = exponent.signum() == 0 ? BigDecimal.ONE : BigDecimal.ZERO;
            return result.setScale(
                    small ? Decimals.chosenScale(0, base, exponent) : Decimals.SIGNIFICANT_DIGITS,
                    RoundingMode.HALF_UP);
        }
        return small ? integerPower(base, exponent) : realPower(base, exponent, whole);
    }

    private static BigDecimal integerPower(BigDecimal base, BigDecimal exponent) {
        double magnitude = exponent.intValue() * log10(base.abs());
        if (magnitude > Numbers.LARGEST_MAGNITUDE || magnitude + 1 < -Decimals.LARGEST_CHOSEN_SCALE) {
            return beyondRange(magnitude);
        }
        int scale = Decimals.chosenScale((int) magnitude, base, exponent);
        return Numbers.numeric(
                base.pow(exponent.intValue(), digits((int) magnitude, scale)).setScale(scale, RoundingMode.HALF_UP));
    }

    private static BigDecimal realPower(BigDecimal base, BigDecimal exponent, boolean whole) {
        // The estimate is as rough as PostgreSQL's, since the scale depends on which side of an integer it falls.
        int roughScale = Math.max(8 - magnitudeOfLogarithm(base.abs()), 0);
        BigDecimal rough = ln(base.abs(), MathContext.DECIMAL128).setScale(roughScale, RoundingMode.HALF_UP);
        double estimate = rough.multiply(exponent)
                .setScale(roughScale, RoundingMode.HALF_UP)
                .doubleValue();
        if (Math.abs(estimate) >= LARGEST_EXPONENT) {
            return beyondRange(estimate);
        }
        int magnitude = (int) (estimate * LOG10_OF_E);
        int scale = Decimals.chosenScale(magnitude, base, exponent);
        MathContext digits = digits(magnitude, scale);
        BigDecimal result =
                exp(ln(base.abs(), digits).multiply(exponent), digits).setScale(scale, RoundingMode.HALF_UP);
        return base.signum() < 0 && whole && exponent.toBigInteger().testBit(0) ? result.negate() : result;
    }

    static void requireRealPower(double base, double exponent, boolean whole) {
        if (base == 0 && exponent < 0) {
            throw SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION.error("zero raised to a negative power is undefined");
        }
        if (base < 0 && !whole) {
            throw SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION.error(
                    "a negative number raised to a non-integer power yields a complex result");
        }
    }

    static void requirePositive(double sign) {
        if (sign <= 0) {
            throw SqlState.INVALID_ARGUMENT_FOR_LOGARITHM.error(
                    "cannot take logarithm of " + (sign == 0 ? "zero" : "a negative number"));
        }
    }

    private static BigDecimal beyondRange(double exponent) {
        if (exponent > 0) {
            throw Numbers.numericOverflow();
        }
        return VANISHED;
    }

    private static MathContext digits(int magnitude, int scale) {
        return new MathContext(Math.max(magnitude + scale, 0) + GUARD_DIGITS);
    }

    private static double log10(BigDecimal value) {
        int exponent = Decimals.exponent(value);
        return Math.log10(value.scaleByPowerOfTen(-exponent).doubleValue()) + exponent;
    }

    private static int magnitudeOfLogarithm(BigDecimal value) {
        requirePositive(value.signum());
        BigDecimal excess = value.subtract(BigDecimal.ONE);
        return excess.abs().compareTo(NEARNESS) <= 0
                ? Decimals.exponent(excess)
                : (int) Math.log10(Math.abs(log10(value) / LOG10_OF_E));
    }

    /** Halves the exponent until Taylor's series converges quickly, and squares the sum as often. */
    private static BigDecimal exp(BigDecimal exponent, MathContext digits) {
        int halvings = exponent.abs().toBigInteger().bitLength() + 8;
        MathContext working = new MathContext(digits.getPrecision() + halvings);
        BigDecimal small = exponent.divide(BigDecimal.valueOf(1L << halvings), working);
        BigDecimal sum = BigDecimal.ONE;
        BigDecimal term = small;
        for (int index = 2; term.signum() != 0 && Decimals.exponent(term) > -working.getPrecision(); index++) {
            sum = sum.add(term, working);
            term = term.multiply(small).divide(BigDecimal.valueOf(index), working);
        }
        return sum.pow(1 << halvings, working);
    }

    /** Halley's iteration from a double's estimate. Each step triples the correct digits. */
    private static BigDecimal ln(BigDecimal value, MathContext digits) {
        BigDecimal excess = value.subtract(BigDecimal.ONE);
        if (excess.signum() == 0) {
            return BigDecimal.ZERO;
        }
        MathContext working = new MathContext(digits.getPrecision() + Math.max(-Decimals.exponent(excess), 0));
        BigDecimal estimate = BigDecimal.valueOf(log10(value) / LOG10_OF_E);
        for (int correct = 9; correct < working.getPrecision(); correct *= 3) {
            BigDecimal power = exp(estimate, working);
            BigDecimal step = value.subtract(power).divide(value.add(power), working);
            estimate = estimate.add(step.add(step), working);
        }
        return estimate;
    }
}

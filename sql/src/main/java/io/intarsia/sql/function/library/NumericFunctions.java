package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Numbers;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** The mathematical functions of numerics. */
final class NumericFunctions {
    private static final String OF_ONE = "numeric -> numeric";
    private static final String OF_TWO = "numeric numeric -> numeric";
    private static final int LARGEST_FACTORIAL = 32_177;

    private NumericFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "round" -> rounding(scalars, RoundingMode.HALF_UP);
            case "trunc" -> rounding(scalars, RoundingMode.DOWN);
            case "ceil", "ceiling" ->
                scalars.unary(OF_ONE, (BigDecimal value) -> value.setScale(0, RoundingMode.CEILING));
            case "floor" -> scalars.unary(OF_ONE, (BigDecimal value) -> value.setScale(0, RoundingMode.FLOOR));
            case "sign" -> scalars.unary(OF_ONE, (BigDecimal value) -> BigDecimal.valueOf(value.signum()));
            case "div" -> scalars.binary(OF_TWO, Decimals::quotient);
            case "sqrt" -> scalars.unary(OF_ONE, (BigDecimal value) -> Decimals.squareRoot(value));
            case "exp" -> scalars.unary(OF_ONE, (BigDecimal value) -> Exponentials.exp(value));
            case "ln" -> scalars.unary(OF_ONE, (BigDecimal value) -> Exponentials.ln(value));
            case "log10" -> commonLogarithm(scalars);
            case "log" -> {
                commonLogarithm(scalars);
                scalars.binary(OF_TWO, Exponentials::log);
            }
            case "^", "pow", "power" -> scalars.binary(OF_TWO, Exponentials::power);
            case "scale" -> scalars.unary("numeric -> int4", (BigDecimal value) -> (long) value.scale());
            case "min_scale" ->
                scalars.unary("numeric -> int4", (BigDecimal value) ->
                        (long) trimmed(value).scale());
            case "trim_scale" -> scalars.unary(OF_ONE, NumericFunctions::trimmed);
            case "factorial" -> scalars.unary("int8 -> numeric", NumericFunctions::factorial);
            case "width_bucket" ->
                scalars.general(
                        "numeric numeric numeric int4 -> int4",
                        (arguments, environment) -> bucket(
                                (BigDecimal) arguments[0], (BigDecimal) arguments[1], (BigDecimal) arguments[2], (Long)
                                        arguments[3]));
            default -> {}
        }
    }

    private static void rounding(ScalarOverloads scalars, RoundingMode mode) {
        scalars.unary(OF_ONE, (BigDecimal value) -> Decimals.round(value, 0, mode));
        scalars.binary("numeric int4 -> numeric", (BigDecimal value, Long scale) -> Decimals.round(value, scale, mode));
    }

    private static void commonLogarithm(ScalarOverloads scalars) {
        scalars.unary(OF_ONE, (BigDecimal value) -> Exponentials.log(BigDecimal.TEN, value));
    }

    private static BigDecimal trimmed(BigDecimal value) {
        return Numbers.numeric(value.stripTrailingZeros());
    }

    private static BigDecimal factorial(long number) {
        if (number < 0 || number > LARGEST_FACTORIAL) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("factorial takes a number from 0 to " + LARGEST_FACTORIAL);
        }
        return new BigDecimal(LongStream.rangeClosed(2, number)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ONE, BigInteger::multiply));
    }

    private static long bucket(BigDecimal value, BigDecimal from, BigDecimal to, long count) {
        BigDecimal width = to.subtract(from);
        requireBuckets(count > 0 && width.signum() != 0);
        BigDecimal before =
                value.subtract(from).multiply(BigDecimal.valueOf(count)).divide(width, 0, RoundingMode.FLOOR);
        return Numbers.integer(
                before.add(BigDecimal.ONE).max(BigDecimal.ZERO).min(BigDecimal.valueOf(count + 1)), SqlType.INTEGER);
    }

    static void requireBuckets(boolean valid) {
        if (!valid) {
            throw SqlState.INVALID_ARGUMENT_FOR_WIDTH_BUCKET_FUNCTION.error(
                    "width_bucket needs a number, two finite bounds that differ, and a count above zero");
        }
    }
}

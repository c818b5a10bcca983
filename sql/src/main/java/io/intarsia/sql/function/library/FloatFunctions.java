package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Numbers;
import io.intarsia.sql.type.SqlType;
import java.util.function.DoubleUnaryOperator;

/** The mathematical functions of double precision. */
final class FloatFunctions {
    private static final double RADIANS_PER_DEGREE = 0.017453292519943295;

    private FloatFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "round" -> plain(scalars, Math::rint);
            case "trunc" -> plain(scalars, value -> value < 0 ? Math.ceil(value) : Math.floor(value));
            case "ceil", "ceiling" -> plain(scalars, Math::ceil);
            case "floor" -> plain(scalars, Math::floor);
            case "sign" -> plain(scalars, value -> value > 0 ? 1 : value < 0 ? -1 : 0);
            case "sqrt", "|/" -> plain(scalars, FloatFunctions::squareRoot);
            case "cbrt", "||/" -> plain(scalars, Math::cbrt);
            case "exp" -> plain(scalars, value -> scaled(value, Math.exp(value)));
            case "ln" -> logarithm(scalars, Math::log);
            case "log", "log10" -> logarithm(scalars, Math::log10);
            case "^", "pow", "power" -> scalars.binary("float8 float8 -> float8", FloatFunctions::power);
            case "pi" -> scalars.general("-> float8", (arguments, environment) -> Math.PI);
            case "degrees" -> plain(scalars, value -> scaled(value, value / RADIANS_PER_DEGREE));
            case "radians" -> plain(scalars, value -> scaled(value, value * RADIANS_PER_DEGREE));
            case "sin" -> trigonometric(scalars, Math::sin);
            case "cos" -> trigonometric(scalars, Math::cos);
            case "tan" -> trigonometric(scalars, Math::tan);
            case "cot" -> trigonometric(scalars, value -> 1 / Math.tan(value));
            case "asin" -> trigonometric(scalars, Math::asin);
            case "acos" -> trigonometric(scalars, Math::acos);
            case "atan" -> plain(scalars, Math::atan);
            case "atan2" -> scalars.binary("float8 float8 -> float8", (Double y, Double x) -> Math.atan2(y, x));
            case "sinh" -> plain(scalars, Math::sinh);
            case "cosh" -> plain(scalars, Math::cosh);
            case "tanh" -> plain(scalars, Math::tanh);
            case "width_bucket" ->
                scalars.general(
                        "float8 float8 float8 int4 -> int4",
                        (arguments, environment) ->
                                bucket((Double) arguments[0], (Double) arguments[1], (Double) arguments[2], (Long)
                                        arguments[3]));
            default -> {}
        }
    }

    private static void plain(ScalarOverloads scalars, DoubleUnaryOperator function) {
        scalars.unary("float8 -> float8", (Double value) -> function.applyAsDouble(value));
    }

    private static void logarithm(ScalarOverloads scalars, DoubleUnaryOperator function) {
        plain(scalars, value -> {
            Exponentials.requirePositive(value);
            return function.applyAsDouble(value);
        });
    }

    private static void trigonometric(ScalarOverloads scalars, DoubleUnaryOperator function) {
        plain(scalars, value -> {
            double result = function.applyAsDouble(value);
            if (Double.isNaN(result) && !Double.isNaN(value)) {
                throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("input is out of range");
            }
            return result;
        });
    }

    private static double scaled(double argument, double result) {
        return Numbers.checked(result, Double.isInfinite(argument), argument == 0 || Double.isInfinite(argument));
    }

    private static double squareRoot(double value) {
        if (value < 0) {
            throw Decimals.negativeRoot();
        }
        return Math.sqrt(value);
    }

    private static double power(double base, double exponent) {
        if (base == 1 || (base == -1 && Double.isInfinite(exponent))) {
            return 1;
        }
        Exponentials.requireRealPower(base, exponent, Double.isNaN(exponent) || Math.floor(exponent) == exponent);
        boolean infinite = Double.isInfinite(base) || Double.isInfinite(exponent);
        return Numbers.checked(Math.pow(base, exponent), infinite, infinite || base == 0);
    }

    private static long bucket(double value, double from, double to, long count) {
        NumericFunctions.requireBuckets(
                count > 0 && !Double.isNaN(value) && Double.isFinite(from) && Double.isFinite(to) && from != to);
        if (from < to ? value < from : value > from) {
            return 0;
        }
        if (from < to ? value >= to : value <= to) {
            return Numbers.integer(count + 1, SqlType.INTEGER);
        }
        double share = Double.isInfinite(to - from)
                ? (value / 2 - from / 2) / (to / 2 - from / 2)
                : (value - from) / (to - from);
        return Math.min((long) ((double) count * share), count - 1) + 1;
    }
}

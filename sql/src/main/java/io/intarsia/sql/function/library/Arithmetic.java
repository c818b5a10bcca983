package io.intarsia.sql.function.library;

import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.type.Numbers;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;

/** The operators of numbers, and the functions that every number type has. */
final class Arithmetic {
    private static final List<SqlType> INTEGERS = List.of(SqlType.SMALLINT, SqlType.INTEGER, SqlType.BIGINT);

    private Arithmetic() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "+" -> {
                integers(scalars, Math::addExact);
                numerics(scalars, BigDecimal::add);
                floats(scalars, (left, right) -> left + right, (left, right) -> true);
                signed(scalars, value -> value, value -> value, value -> value);
            }
            case "-" -> {
                integers(scalars, Math::subtractExact);
                numerics(scalars, BigDecimal::subtract);
                floats(scalars, (left, right) -> left - right, (left, right) -> true);
                signed(scalars, Math::negateExact, BigDecimal::negate, value -> -value);
            }
            case "*" -> {
                integers(scalars, Math::multiplyExact);
                numerics(scalars, BigDecimal::multiply);
                floats(scalars, (left, right) -> left * right, (left, right) -> left == 0 || right == 0);
            }
            case "/" -> {
                integers(scalars, (left, right) -> right == -1 ? Math.negateExact(left) : left / divisor(right));
                numerics(scalars, Decimals::divide);
                floats(scalars, Arithmetic::divide, (left, right) -> left == 0 || right.isInfinite());
            }
            case "%", "mod" -> {
                integers(scalars, (left, right) -> left % divisor(right));
                numerics(scalars, Decimals::remainder);
            }
            case "@", "abs" -> signed(scalars, Math::absExact, BigDecimal::abs, Math::abs);
            case "&" -> integers(scalars, (left, right) -> left & right);
            case "|" -> integers(scalars, (left, right) -> left | right);
            case "#" -> integers(scalars, (left, right) -> left ^ right);
            case "~" -> INTEGERS.forEach(type -> scalars.unary(ofOne(type), (Long value) -> ~value));
            case "<<" -> shifts(scalars, (value, bits) -> value << bits);
            case ">>" -> shifts(scalars, (value, bits) -> value >> bits);
            case "gcd" -> divisibility(scalars, Decimals::greatestCommonDivisor);
            case "lcm" -> divisibility(scalars, Decimals::leastCommonMultiple);
            default -> {}
        }
    }

    private static String ofOne(SqlType type) {
        return type.name() + " -> " + type.name();
    }

    private static String ofTwo(SqlType type) {
        return type.name() + " " + ofOne(type);
    }

    private static void integers(ScalarOverloads scalars, LongBinaryOperator operator) {
        for (SqlType type : INTEGERS) {
            scalars.binary(ofTwo(type), (Long left, Long right) -> exact(operator, left, right, type));
        }
    }

    static long exact(LongBinaryOperator operator, long left, long right, SqlType type) {
        try {
            return Numbers.integer(operator.applyAsLong(left, right), type);
        } catch (ArithmeticException overflow) {
            throw Numbers.outOfRange(type);
        }
    }

    private static void numerics(ScalarOverloads scalars, BinaryOperator<BigDecimal> operator) {
        scalars.binary(
                ofTwo(SqlType.NUMERIC),
                (BigDecimal left, BigDecimal right) -> Numbers.numeric(operator.apply(left, right)));
    }

    /** A double holds the exact result of two floats closely enough that rounding it again gives float arithmetic's. */
    private static void floats(
            ScalarOverloads scalars, DoubleBinaryOperator operator, BiPredicate<Double, Double> mayBeZero) {
        scalars.binary(ofTwo(SqlType.REAL), (Float left, Float right) -> (float) Numbers.checked(
                (float) operator.applyAsDouble(left, right),
                left.isInfinite() || right.isInfinite(),
                mayBeZero.test(left.doubleValue(), right.doubleValue())));
        FunctionImplementation.Binary<Number, Number> wide = (first, second) -> {
            double left = first.doubleValue();
            double right = second.doubleValue();
            double result = operator.applyAsDouble(left, right);
            return Numbers.checked(
                    result,
                    Double.isInfinite(left) || Double.isInfinite(right),
                    result != 0 || mayBeZero.test(left, right));
        };
        scalars.each(List.of("float8 float8", "float4 float8", "float8 float4"), "float8", wide);
    }

    private static void signed(
            ScalarOverloads scalars,
            LongUnaryOperator integer,
            UnaryOperator<BigDecimal> numeric,
            DoubleUnaryOperator floating) {
        LongBinaryOperator ofFirst = (value, ignored) -> integer.applyAsLong(value);
        INTEGERS.forEach(type -> scalars.unary(ofOne(type), (Long value) -> exact(ofFirst, value, 0, type)));
        scalars.unary(ofOne(SqlType.NUMERIC), (BigDecimal value) -> numeric.apply(value));
        scalars.unary(ofOne(SqlType.REAL), (Float value) -> (float) floating.applyAsDouble(value));
        scalars.unary(ofOne(SqlType.DOUBLE), (Double value) -> floating.applyAsDouble(value));
    }

    /** As in C, bits that leave the type are lost, and the distance counts modulo the width of an int or a long. */
    private static void shifts(ScalarOverloads scalars, LongBinaryOperator shift) {
        scalars.binary(
                "int2 int4 -> int2", (Long value, Long bits) -> (long) (short) shift.applyAsLong(value, bits & 31));
        scalars.binary(
                "int4 int4 -> int4", (Long value, Long bits) -> (long) (int) shift.applyAsLong(value, bits & 31));
        scalars.binary("int8 int4 -> int8", (Long value, Long bits) -> shift.applyAsLong(value, bits));
    }

    private static void divisibility(ScalarOverloads scalars, BinaryOperator<BigDecimal> operator) {
        numerics(scalars, operator);
        for (SqlType type : List.of(SqlType.INTEGER, SqlType.BIGINT)) {
            scalars.binary(
                    ofTwo(type),
                    (Long left, Long right) ->
                            Numbers.integer(operator.apply(BigDecimal.valueOf(left), BigDecimal.valueOf(right)), type));
        }
    }

    private static long divisor(long value) {
        if (value == 0) {
            throw Numbers.divisionByZero();
        }
        return value;
    }

    private static double divide(double left, double right) {
        if (right == 0 && !Double.isNaN(left)) {
            throw Numbers.divisionByZero();
        }
        return left / right;
    }
}

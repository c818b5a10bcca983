package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text forms of numbers. */
final class NumberText {
    private static final String DIGITS = "[0-9](?:_?[0-9])*+";
    private static final Pattern INTEGER = Pattern.compile(
            "([+-]?)(?:0x((?:_?[0-9a-f])++)|0o((?:_?[0-7])++)|0b((?:_?[01])++)|(" + DIGITS + "))",
            Pattern.CASE_INSENSITIVE);
    private static final int[] RADIX_OF_GROUP = {0, 0, 16, 8, 2, 10};
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(?:D(?:\\.(?:D)?)?|\\.D)(?:[eE][+-]?D)?".replace("D", DIGITS));
    private static final Pattern FLOAT = Pattern.compile("[+-]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]++)?");
    private static final Map<String, Double> SPECIAL = Map.of(
            "nan", Double.NaN,
            "inf", Double.POSITIVE_INFINITY,
            "+inf", Double.POSITIVE_INFINITY,
            "-inf", Double.NEGATIVE_INFINITY,
            "infinity", Double.POSITIVE_INFINITY,
            "+infinity", Double.POSITIVE_INFINITY,
            "-infinity", Double.NEGATIVE_INFINITY);

    /** The digits that every double, and every float, keeps. */
    static final int DOUBLE_DIGITS = 15;

    static final int FLOAT_DIGITS = 6;

    private NumberText() {}

    static long parseInteger(String text, SqlType type) {
        BigInteger value = wholeNumber(TextForms.trim(text)).orElseThrow(() -> TextForms.invalid(text, type));
        int bits = switch (type.kind()) {
            case SMALLINT -> Short.SIZE;
            case INTEGER -> Integer.SIZE;
            default -> Long.SIZE;
        };
        if (value.bitLength() >= bits) {
            throw outOfRange(text, type);
        }
        return value.longValue();
    }

    private static Optional<BigInteger> wholeNumber(String text) {
        Matcher parts = INTEGER.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        requireLength(text);
        int group = 2;
        while (parts.group(group) == null) {
            group++;
        }
        return Optional.of(new BigInteger(parts.group(1) + parts.group(group).replace("_", ""), RADIX_OF_GROUP[group]));
    }

    /** Reading digits takes quadratic time, so what no numeric could hold is refused first. */
    private static void requireLength(String digits) {
        if (digits.length() > 2 * Numbers.LARGEST_MAGNITUDE) {
            throw Numbers.numericOverflow();
        }
    }

    static BigDecimal parseNumeric(String text) {
        String trimmed = TextForms.trim(text);
        if (!DECIMAL.matcher(trimmed).matches()) {
            if (SPECIAL.containsKey(trimmed.toLowerCase(Locale.ROOT))) {
                throw Numbers.notFinite();
            }
            return Numbers.numeric(
                    new BigDecimal(wholeNumber(trimmed).orElseThrow(() -> TextForms.invalid(text, SqlType.NUMERIC))));
        }
        requireLength(trimmed);
        BigDecimal value;
        try {
            value = new BigDecimal(trimmed.replace("_", ""));
        } catch (NumberFormatException hugeExponent) {
            throw Numbers.numericOverflow();
        }
        if (value.scale() > Numbers.LARGEST_SCALE) {
            throw Numbers.numericOverflow();
        }
        return Numbers.numeric(value);
    }

    /** Reads a real or a double precision. A real is rounded once, to a float's precision. */
    static double parseFloat(String text, SqlType type) {
        String trimmed = TextForms.trim(text);
        Matcher parts = FLOAT.matcher(trimmed);
        if (!parts.matches()) {
            return Optional.ofNullable(SPECIAL.get(trimmed.toLowerCase(Locale.ROOT)))
                    .orElseThrow(() -> TextForms.invalid(text, type));
        }
        double value = type.kind() == SqlType.Kind.REAL ? Float.parseFloat(trimmed) : Double.parseDouble(trimmed);
        if (Double.isInfinite(value) || (value == 0 && parts.group(1).chars().anyMatch(digit -> digit > '0'))) {
            throw outOfRange(text, type);
        }
        return value;
    }

    static String format(double value) {
        double size = Math.abs(value);
        return format(value, size - Math.nextDown(size), Math.ulp(size), size < Double.MIN_NORMAL, DOUBLE_DIGITS);
    }

    static String format(float value) {
        float size = Math.abs(value);
        return format(value, size - Math.nextDown(size), Math.ulp(size), size < Float.MIN_NORMAL, FLOAT_DIGITS);
    }

    private static String format(double value, double gapBelow, double gapAbove, boolean subnormal, int sureDigits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        if (value == 0) {
            return sign + "0";
        }
        BigDecimal shortest = shortest(Math.abs(value), gapBelow, gapAbove, subnormal ? 1 : sureDigits);
        int exponent = shortest.precision() - shortest.scale() - 1;
        if (exponent >= -4 && exponent < sureDigits) {
            return sign + shortest.toPlainString();
        }
        return sign
                + shortest.scaleByPowerOfTen(-exponent).toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    /** The shortest decimal that is strictly nearer to the value than to its neighbours, which Java 17 does not print. */
    private static BigDecimal shortest(double value, double gapBelow, double gapAbove, int fewestDigits) {
        BigDecimal exact = new BigDecimal(value);
        BigDecimal half = new BigDecimal("0.5");
        BigDecimal low = exact.subtract(new BigDecimal(gapBelow).multiply(half));
        BigDecimal high = exact.add(new BigDecimal(gapAbove).multiply(half));
        for (int digits = fewestDigits; ; digits++) {
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
                BigDecimal candidate = exact.round(new MathContext(digits, mode));
                if (candidate.compareTo(low) > 0 && candidate.compareTo(high) < 0) {
                    return candidate.stripTrailingZeros();
                }
            }
        }
    }

    private static SqlError outOfRange(String text, SqlType type) {
        return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
                "value \"" + text + "\" is out of range for type " + Types.baseName(type));
    }
}

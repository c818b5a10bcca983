package io.intarsia.sql.parse;

import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives literals the types and values that PostgreSQL gives them. */
final class LiftedLiterals {
    private static final int MAX_NUMBER_LENGTH = 64;
    private static final int SAFE_LONG_DIGITS = 18;

    private LiftedLiterals() {}

    /** Null for a number that is not plain digits, or whose type would change with a sign further out, as in -(2147483648). */
    static @Nullable Argument number(String sql, int start, int end, boolean negative) {
        long magnitude = 0;
        boolean whole = true;
        for (int i = start; i < end; i++) {
            char character = sql.charAt(i);
            if (character > '9' || i - start == MAX_NUMBER_LENGTH) {
                return null;
            }
            whole &= character != '.';
            magnitude = magnitude * 10 + (character - '0');
        }
        if (whole && end - start <= SAFE_LONG_DIGITS) {
            return integer(magnitude, negative);
        }
        BigDecimal value = new BigDecimal(sql.substring(start, end));
        if (whole && value.unscaledValue().bitLength() <= Long.SIZE) {
            return value.unscaledValue().bitLength() == Long.SIZE ? null : integer(value.longValue(), negative);
        }
        return new Argument(SqlType.NUMERIC, negative ? value.negate() : value);
    }

    /** Null for a {@code U&} string, whose meaning may depend on what follows it. */
    static @Nullable Argument string(String sql, int start, int end) {
        if (sql.charAt(start) == '\'' && sql.indexOf('\'', start + 1) == end - 1) {
            return new Argument(SqlType.UNKNOWN, sql.substring(start + 1, end - 1));
        }
        return sql.charAt(start + 1) == '&'
                ? null
                : new Argument(
                        SqlType.UNKNOWN,
                        Lexer.tokens(sql.substring(start, end)).get(0).text());
    }

    /** The literals as one array of the widest of their types, or null if numbers and strings are mixed. */
    static @Nullable Argument array(List<Argument> items) {
        Set<SqlType.Kind> kinds = EnumSet.noneOf(SqlType.Kind.class);
        items.forEach(item -> kinds.add(item.type().kind()));
        if (kinds.contains(SqlType.Kind.UNKNOWN) && kinds.size() > 1) {
            return null;
        }
        Stream<Object> values = items.stream().map(Argument::value);
        if (kinds.contains(SqlType.Kind.NUMERIC)) {
            return new Argument(
                    SqlType.NUMERIC.array(),
                    values.map(value -> value instanceof Long whole ? BigDecimal.valueOf(whole) : value)
                            .toList());
        }
        SqlType element = kinds.contains(SqlType.Kind.BIGINT)
                ? SqlType.BIGINT
                : items.get(0).type();
        return new Argument(element.array(), values.toList());
    }

    private static @Nullable Argument integer(long magnitude, boolean negative) {
        if (magnitude == -(long) Integer.MIN_VALUE) {
            return null;
        }
        return new Argument(
                magnitude <= Integer.MAX_VALUE ? SqlType.INTEGER : SqlType.BIGINT, negative ? -magnitude : magnitude);
    }
}

package io.intarsia.rewriter.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.type.ArrayValues;
import io.intarsia.rewriter.type.HashKeys;
import io.intarsia.rewriter.type.Interval;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finishes the ordered-set aggregates, whose rows arrive in the order of WITHIN GROUP. */
final class Percentiles {
    private Percentiles() {}

    static @Nullable Object discrete(Gathering rows, ZoneId zone) {
        return at(rows, (values, fraction) -> values.get(Math.max((int) Math.ceil(fraction * values.size()) - 1, 0)));
    }

    static @Nullable Object continuous(Gathering rows, ZoneId zone) {
        return at(rows, (values, fraction) -> {
            double position = fraction * (values.size() - 1);
            Object low = values.get((int) position);
            return position % 1 == 0 ? low : interpolate(low, values.get((int) position + 1), position % 1);
        });
    }

    /** The most frequent value; of several, the first. */
    static @Nullable Object mode(Gathering rows, ZoneId zone) {
        Map<Object, List<Object>> equals = rows.column(0).stream()
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(
                        value -> HashKeys.of(value, rows.types().result()), LinkedHashMap::new, Collectors.toList()));
        return equals.values().stream()
                .reduce(BinaryOperator.maxBy(Comparator.comparingInt(List::size)))
                .map(values -> values.get(0))
                .orElse(null);
    }

    private static @Nullable Object at(Gathering rows, BiFunction<List<?>, Double, Object> percentile) {
        List<?> values = rows.column(1).stream().filter(Objects::nonNull).toList();
        Object fractions = rows.column(0).get(0);
        if (values.isEmpty() || fractions == null) {
            return null;
        }
        UnaryOperator<Object> one = fraction -> percentile.apply(values, checked((Double) fraction));
        return fractions instanceof List<?> array ? ArrayValues.map(array, one) : one.apply(fractions);
    }

    private static double checked(double fraction) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("percentile value " + fraction + " is not between 0 and 1");
        }
        return fraction;
    }

    private static Object interpolate(Object low, Object high, double share) {
        if (low instanceof Interval from) {
            return Timeline.times(((Interval) high).plus(from.negated()), share).plus(from);
        }
        return (Double) low + share * ((Double) high - (Double) low);
    }
}

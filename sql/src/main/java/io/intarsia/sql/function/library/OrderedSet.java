package io.intarsia.sql.function.library;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.type.ArrayValues;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an ordered-set aggregate in the order of WITHIN GROUP, which may lie on disk, and what each aggregate
 * makes of them.
 *
 * @param rows at least one, and only those whose value is not null
 */
record OrderedSet(List<@Nullable Object[]> rows, FunctionSignature types) {
    static Accumulator accumulator(FunctionSignature types, FunctionImplementation.Unary<OrderedSet> finish) {
        return new Accumulator() {
            private final List<@Nullable Object[]> added = new ArrayList<>();

            @Override
            public void add(@Nullable Object[] arguments) {
                added.add(arguments.clone());
            }

            @Override
            public @Nullable Object result(EvaluationEnvironment environment) {
                return resultOf(added, environment);
            }

            @Override
            public @Nullable Object resultOf(List<@Nullable Object[]> sorted, EvaluationEnvironment environment) {
                List<@Nullable Object[]> present = withoutNulls(sorted);
                return present.isEmpty() ? null : finish.of(new OrderedSet(present, types));
            }
        };
    }

    /** The nulls lie at one end, so a binary search finds where they stop or start. */
    private static List<@Nullable Object[]> withoutNulls(List<@Nullable Object[]> sorted) {
        boolean nullsFirst = !sorted.isEmpty() && value(sorted.get(0)) == null;
        int low = 0;
        int high = sorted.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if ((value(sorted.get(middle)) == null) == nullsFirst) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return nullsFirst ? sorted.subList(low, sorted.size()) : sorted.subList(0, low);
    }

    private static @Nullable Object value(@Nullable Object[] row) {
        return row[row.length - 1];
    }

    private Object at(int index) {
        return requireNonNull(value(rows.get(index)));
    }

    @Nullable
    Object discrete() {
        return atFractions(fraction -> at(Math.max((int) Math.ceil(fraction * rows.size()) - 1, 0)));
    }

    @Nullable
    Object continuous() {
        return atFractions(fraction -> {
            double position = fraction * (rows.size() - 1);
            Object low = at((int) position);
            return position % 1 == 0 ? low : interpolate(low, at((int) position + 1), position % 1);
        });
    }

    /** The value of the longest run; of several, the first. */
    Object mode() {
        int best = 0;
        int bestLength = 0;
        int start = 0;
        Object key = null;
        for (int index = 0; index < rows.size(); index++) {
            Object next = HashKeys.of(at(index), types.result());
            start = Objects.equals(key, next) ? start : index;
            key = next;
            if (index - start + 1 > bestLength) {
                best = start;
                bestLength = index - start + 1;
            }
        }
        return at(best);
    }

    private @Nullable Object atFractions(DoubleFunction<Object> percentile) {
        Object fractions = rows.get(0)[0];
        UnaryOperator<Object> one = fraction -> percentile.apply(checked((Double) fraction));
        return fractions instanceof List<?> array
                ? ArrayValues.map(array, one)
                : fractions == null ? null : one.apply(fractions);
    }

    private static double checked(double fraction) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("percentile value " + fraction + " is not between 0 and 1");
        }
        return fraction;
    }

    private static Object interpolate(Object low, Object high, double share) {
        if (low instanceof Interval from) {
            return DateTimeArithmetic.times(((Interval) high).plus(from.negated()), share)
                    .plus(from);
        }
        return (Double) low + share * ((Double) high - (Double) low);
    }
}

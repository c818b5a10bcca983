package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Numbers;
import java.math.BigDecimal;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The accumulators that keep one running value. All of them skip nulls. */
final class RunningAccumulators {
    private RunningAccumulators() {}

    /** Counts rows, or the values that are not null. */
    static final class Count implements Accumulator {
        private long count;

        @Override
        public void add(@Nullable Object[] arguments) {
            count += weight(arguments);
        }

        @Override
        public boolean remove(@Nullable Object[] arguments) {
            count -= weight(arguments);
            return true;
        }

        private static int weight(@Nullable Object[] arguments) {
            return arguments.length == 0 || arguments[0] != null ? 1 : 0;
        }

        @Override
        public Object result(EvaluationEnvironment environment) {
            return count;
        }
    }

    /** Sums integers or numerics. Integers are added as longs until those would overflow. */
    static final class Exact implements Accumulator {
        private final BiFunction<BigDecimal, Long, Object> finish;
        private long count;
        private long small;
        private BigDecimal large = BigDecimal.ZERO;
        private boolean mixedScales;

        Exact(BiFunction<BigDecimal, Long, Object> finish) {
            this.finish = finish;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Long value) {
                long sum = small + value;
                if (((small ^ sum) & (value ^ sum)) < 0) {
                    large = large.add(BigDecimal.valueOf(value));
                } else {
                    small = sum;
                }
                count++;
            } else if (arguments[0] instanceof BigDecimal value) {
                mixedScales |= count > 0 && value.scale() != large.scale();
                large = count == 0 ? value : large.add(value);
                count++;
            }
        }

        /** With mixed scales, the scale of the sum of the remaining values is not known. */
        @Override
        public boolean remove(@Nullable Object[] arguments) {
            if (arguments[0] != null && !mixedScales) {
                large = large.subtract(decimal(arguments[0]));
                count--;
            }
            return arguments[0] == null || !mixedScales;
        }

        @Override
        public @Nullable Object result(EvaluationEnvironment environment) {
            return count == 0 ? null : finish.apply(Numbers.numeric(large.add(BigDecimal.valueOf(small))), count);
        }
    }

    static BigDecimal decimal(Object number) {
        return number instanceof Long integer ? BigDecimal.valueOf(integer) : (BigDecimal) number;
    }

    /** Combines each value with the result so far, and finishes with the number of values. */
    static final class Fold<T> implements Accumulator {
        private final BinaryOperator<T> step;
        private final BiFunction<T, Long, Object> finish;
        private @Nullable T state;
        private long count;

        Fold(BinaryOperator<T> step, BiFunction<T, Long, Object> finish) {
            this.step = step;
            this.finish = finish;
        }

        @Override
        @SuppressWarnings("unchecked")
        public void add(@Nullable Object[] arguments) {
            T value = (T) arguments[0];
            if (value != null) {
                state = state == null ? value : step.apply(state, value);
                count++;
            }
        }

        @Override
        public @Nullable Object result(EvaluationEnvironment environment) {
            return state == null ? null : finish.apply(state, count);
        }
    }
}

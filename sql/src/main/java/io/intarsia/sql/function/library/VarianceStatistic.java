package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A variance or standard deviation, of a sample or of a whole population. */
public record VarianceStatistic(boolean sample, boolean root) {
    /** Ends the name of the scalar function that finishes such an aggregate from three sums. */
    public static final String OF_SUMS = " of sums";

    static Optional<VarianceStatistic> named(String name) {
        return switch (name) {
            case "variance", "var_samp", "var_pop", "stddev", "stddev_samp", "stddev_pop" ->
                Optional.of(new VarianceStatistic(!name.endsWith("_pop"), name.startsWith("stddev")));
            default -> Optional.empty();
        };
    }

    static void define(ScalarOverloads scalars) {
        if (scalars.name().endsWith(OF_SUMS)) {
            named(scalars.name().replace(OF_SUMS, ""))
                    .ifPresent(spread -> scalars.with(FunctionTrait.DRIVER_ONLY)
                            .ternary("numeric numeric numeric -> numeric", spread::exact));
        }
    }

    private @Nullable BigDecimal exact(BigDecimal count, BigDecimal sum, BigDecimal squares) {
        BigDecimal freedom = sample ? count.subtract(BigDecimal.ONE) : count;
        if (freedom.signum() <= 0) {
            return null;
        }
        BigDecimal numerator = count.multiply(squares).subtract(sum.multiply(sum));
        if (numerator.signum() <= 0) {
            return BigDecimal.ZERO;
        }
        BigDecimal variance = Decimals.divide(numerator, count.multiply(freedom));
        return root ? Decimals.squareRoot(variance, variance.scale()) : variance;
    }

    Accumulator exactAccumulator() {
        return new Accumulator() {
            private long count;
            private BigDecimal sum = BigDecimal.ZERO;
            private BigDecimal squares = BigDecimal.ZERO;

            @Override
            public void add(@Nullable Object[] arguments) {
                if (arguments[0] != null) {
                    BigDecimal value = RunningAccumulators.decimal(arguments[0]);
                    count++;
                    sum = sum.add(value);
                    squares = squares.add(value.multiply(value));
                }
            }

            @Override
            public @Nullable Object result(EvaluationEnvironment environment) {
                return exact(BigDecimal.valueOf(count), sum, squares);
            }
        };
    }
}

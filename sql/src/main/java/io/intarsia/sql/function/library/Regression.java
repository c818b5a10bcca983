package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.type.Numbers;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of floats, of one variable x or of pairs (y, x). Like PostgreSQL, it sums squared deviations by the
 * method of Youngs and Cramer, so the same rows in the same order give the same last digit.
 */
final class Regression implements Accumulator {
    private final FunctionImplementation.Unary<Regression> statistic;
    private double count;
    private double sumX;
    private double sumY;
    private double squaresX;
    private double squaresY;
    private double products;

    Regression(FunctionImplementation.Unary<Regression> statistic) {
        this.statistic = statistic;
    }

    /** The aggregate of two variables that has this name. */
    static Optional<FunctionImplementation.Unary<Regression>> named(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "regr_count" -> sums -> (long) sums.count;
                    case "regr_avgx" -> Regression::meanOfX;
                    case "regr_avgy" -> sums -> ratio(sums.sumY, sums.count);
                    case "regr_sxx" -> sums -> sums.ifAny(sums.squaresX);
                    case "regr_syy" -> sums -> sums.ifAny(sums.squaresY);
                    case "regr_sxy" -> sums -> sums.ifAny(sums.products);
                    case "covar_pop" -> sums -> ratio(sums.products, sums.count);
                    case "covar_samp" -> sums -> ratio(sums.products, sums.count - 1);
                    case "corr" -> sums -> ratio(sums.products, Math.sqrt(sums.squaresX * sums.squaresY));
                    case "regr_slope" -> sums -> ratio(sums.products, sums.squaresX);
                    case "regr_intercept" ->
                        sums -> sums.squaresX == 0
                                ? null
                                : ratio(sums.sumY - sums.sumX * sums.products / sums.squaresX, sums.count);
                    case "regr_r2" -> Regression::determination;
                    default -> null;
                });
    }

    @Override
    public void add(@Nullable Object[] arguments) {
        if (arguments[0] instanceof Number y && arguments[arguments.length - 1] instanceof Number x) {
            add(x.doubleValue(), y.doubleValue());
        }
    }

    private void add(double x, double y) {
        boolean finite = Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(sumX) && Double.isFinite(sumY);
        count++;
        sumX += x;
        sumY += y;
        double deviationX = x * count - sumX;
        double deviationY = y * count - sumY;
        double scale = count > 1 ? 1 / (count * (count - 1)) : 0;
        squaresX += deviationX * deviationX * scale;
        squaresY += deviationY * deviationY * scale;
        products += deviationX * deviationY * scale;
        Numbers.checked(Math.max(squaresX, squaresY), !finite, true);
    }

    @Override
    public @Nullable Object result(EvaluationEnvironment environment) {
        return statistic.of(this);
    }

    @Nullable
    Double meanOfX() {
        return ratio(sumX, count);
    }

    @Nullable
    Double spread(VarianceStatistic spread) {
        Double variance = ratio(squaresX, spread.sample() ? count - 1 : count);
        return variance != null && spread.root() ? Double.valueOf(Math.sqrt(variance)) : variance;
    }

    private @Nullable Double determination() {
        return squaresX != 0 && squaresY == 0 ? Double.valueOf(1) : ratio(products * products, squaresX * squaresY);
    }

    private @Nullable Double ifAny(double value) {
        return count > 0 ? value : null;
    }

    private static @Nullable Double ratio(double dividend, double divisor) {
        return divisor <= 0 ? null : dividend / divisor;
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.evaluate.EvaluationScope;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Guesses the share of rows that a condition keeps, by trying it on the values that the statistics list. */
final class Selectivity {
    static final double UNKNOWN = 1.0 / 3;
    private static final int FEWEST_SAMPLES = 8;

    private final Collation collation;
    private final List<@Nullable Object> arguments;

    /** Takes the arguments of the execution for which the plan is made. */
    Selectivity(Collation collation, List<@Nullable Object> arguments) {
        this.collation = collation;
        this.arguments = arguments;
    }

    RowEstimate filter(RowEstimate input, Expression condition) {
        Map<Column, List<Expression>> byColumn = new LinkedHashMap<>();
        double share = 1;
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            Set<Column> read = Expressions.columns(conjunct);
            if (read.size() == 1 && !Expressions.hasQuery(conjunct)) {
                byColumn.computeIfAbsent(read.iterator().next(), unused -> new ArrayList<>())
                        .add(conjunct);
            } else if (!read.isEmpty()) {
                share *= ofSeveralColumns(input, conjunct);
            }
        }
        Map<Column, RowEstimate.Variety> columns = new HashMap<>(input.columns());
        for (Map.Entry<Column, List<Expression>> tests : byColumn.entrySet()) {
            RowEstimate.Variety values = input.valuesOf(tests.getKey());
            double kept = ofColumn(tests.getKey(), values, tests.getValue());
            columns.put(tests.getKey(), values.scaled(kept));
            share *= kept;
        }
        return new RowEstimate(input.rows() * share, columns);
    }

    private double ofSeveralColumns(RowEstimate input, Expression conjunct) {
        if (conjunct instanceof Or or) {
            return Math.min(
                    1,
                    or.operands().stream()
                            .mapToDouble(branch -> filter(input, branch).rows() / input.rows())
                            .sum());
        }
        if (conjunct instanceof Comparison comparison && comparison.relationship() == ComparisonOperator.EQUAL) {
            return 1
                    / Math.max(
                            input.valuesOf(comparison.left()).distinct(),
                            input.valuesOf(comparison.right()).distinct());
        }
        return UNKNOWN;
    }

    private double ofColumn(Column column, RowEstimate.Variety values, List<Expression> tests) {
        double points =
                tests.stream().mapToDouble(test -> points(test, column)).min().orElseThrow();
        Optional<Double> sampled = values.distribution()
                .flatMap(distribution -> sample(column, distribution, Expressions.and(tests), points));
        return sampled.orElseGet(() -> Double.isFinite(points)
                ? Math.min(1, points / values.distinct())
                : Math.pow(UNKNOWN, Math.min(2, tests.size())));
    }

    /** The number of single values that a test admits, or infinity. */
    private double points(Expression test, Column column) {
        if (test instanceof Or or) {
            return or.operands().stream()
                    .mapToDouble(branch -> points(branch, column))
                    .sum();
        }
        if (test.operands().stream().limit(2).map(DomainAnalysis::uncast).noneMatch(column::equals)) {
            return Double.POSITIVE_INFINITY;
        }
        if (test instanceof AnyElement any && any.relationship() == ComparisonOperator.EQUAL) {
            return valueOf(any.array()).orElse(null) instanceof List<?> elements ? elements.size() : 10;
        }
        if (test instanceof InList list) {
            return list.candidates().size();
        }
        return test instanceof Comparison comparison && comparison.relationship() == ComparisonOperator.EQUAL
                ? 1
                : Double.POSITIVE_INFINITY;
    }

    private Optional<Double> sample(
            Column column, Statistics.Distribution distribution, Expression test, double points) {
        double rest = 1
                - distribution.nullShare()
                - distribution.common().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .sum();
        if (!isComputable(test)
                || (Double.isInfinite(points)
                        && rest > 0.1
                        && distribution.bounds().size() < FEWEST_SAMPLES)) {
            return Optional.empty();
        }
        try {
            Evaluator evaluator = new ExpressionCompiler(EvaluationScope.of(List.of(column)), collation).compile(test);
            EvaluationEnvironment environment = ConstantEvaluator.environment(arguments, Clock.systemUTC());
            Predicate<@Nullable Object> holds = value -> evaluator.holds(new @Nullable Object[] {value}, environment);
            List<Double> common = distribution.common().entrySet().stream()
                    .filter(entry -> holds.test(entry.getKey()))
                    .map(Map.Entry::getValue)
                    .toList();
            double shareOfRest = Double.isFinite(points)
                    ? Math.max(0, points - common.size())
                            / Math.max(
                                    1,
                                    distribution.distinctValues()
                                            - distribution.common().size())
                    : Math.max(0.3, (double)
                                    distribution.bounds().stream().filter(holds).count())
                            / Math.max(1, distribution.bounds().size());
            return Optional.of((holds.test(null) ? distribution.nullShare() : 0)
                    + common.stream().mapToDouble(Double::doubleValue).sum()
                    + Math.max(0, rest) * Math.min(1, shareOfRest));
        } catch (SqlError failure) {
            return Optional.empty();
        }
    }

    /** An expression's value in the sample execution, if it reads no row. */
    Optional<Object> valueOf(Expression expression) {
        if (!Expressions.columns(expression).isEmpty() || !isComputable(expression)) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(ConstantEvaluator.evaluate(expression, arguments, collation));
        } catch (SqlError failure) {
            return Optional.empty();
        }
    }

    private boolean isComputable(Expression expression) {
        return !Expressions.isVolatile(expression)
                && !Expressions.anyNode(
                        expression,
                        node -> node instanceof NestedQuery
                                || (node instanceof Parameter parameter && parameter.index() >= arguments.size()));
    }
}

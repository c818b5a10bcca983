package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.evaluate.EvaluationScope;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Random conditions over two small integer columns, and every row that they could meet. */
final class RandomConditions {
    static final Column X = new Column("x", SqlType.INTEGER);
    static final Column Y = new Column("y", SqlType.INTEGER);
    static final List<Long> VALUES = Arrays.asList(null, -1L, 0L, 1L, 2L, 3L, 4L, 5L, 6L);

    private final Random random;

    RandomConditions(long seed) {
        this.random = new Random(seed);
    }

    static Literal integer(long value) {
        return new Literal(value, SqlType.INTEGER);
    }

    static boolean holds(Expression condition, Long x, Long y, List<Object> arguments) {
        return new ExpressionCompiler(EvaluationScope.of(List.of(X, Y)), Collation.CODE_POINT)
                .compile(condition)
                .holds(new Object[] {x, y}, ConstantEvaluator.environment(arguments, Clock.systemUTC()));
    }

    Long value() {
        return VALUES.get(random.nextInt(VALUES.size()));
    }

    /** With parameters, the arguments are two integers and an array of them. */
    Expression next(int depth, boolean parameters) {
        Column column = random.nextInt(3) == 0 ? Y : X;
        ComparisonOperator relationship = List.of(ComparisonOperator.values()).get(Math.max(0, random.nextInt(12) - 4));
        return switch (random.nextInt(depth == 0 ? 7 : 12)) {
            case 0, 1 -> new Comparison(relationship, column, operand(parameters));
            case 2 -> new Comparison(relationship, operand(parameters), column);
            case 3 ->
                random.nextBoolean()
                        ? new IsNull(column)
                        : new InList(column, List.of(operand(parameters), operand(parameters)));
            case 4 -> new Comparison(relationship, CallBuilder.call("%", column, integer(3)), operand(parameters));
            case 5 ->
                new Comparison(
                        relationship,
                        new Cast(column, SqlType.NUMERIC, false),
                        parameters
                                ? new Cast(operand(true), SqlType.NUMERIC, false)
                                : new Literal(BigDecimal.valueOf(5L * random.nextInt(10), 1), SqlType.NUMERIC));
            case 6 ->
                new AnyElement(
                        ComparisonOperator.EQUAL,
                        column,
                        parameters
                                ? new Parameter(2, SqlType.INTEGER.array())
                                : new Literal(Arrays.asList(value(), value()), SqlType.INTEGER.array()));
            case 7, 8 -> Expressions.and(next(depth - 1, parameters), next(depth - 1, parameters));
            case 9 -> Expressions.or(List.of(next(depth - 1, parameters), next(depth - 1, parameters)));
            case 10 -> new Not(next(depth - 1, parameters));
            default -> Expressions.isTrue(next(depth - 1, parameters));
        };
    }

    private Expression operand(boolean parameters) {
        return parameters && random.nextInt(4) > 0
                ? new Parameter(random.nextInt(2), SqlType.INTEGER)
                : new Literal(value(), SqlType.INTEGER);
    }
}

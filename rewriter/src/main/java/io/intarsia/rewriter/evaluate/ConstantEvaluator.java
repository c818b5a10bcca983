package io.intarsia.rewriter.evaluate;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.ScalarFunction.Volatility;
import io.intarsia.sql.function.SessionState;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.Types;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions that need no row and no session, for folding and for estimates. */
public final class ConstantEvaluator {
    private static final @Nullable Object[] NO_ROW = {};

    private ConstantEvaluator() {}

    /** Whether the driver can compute the expression from the statement's arguments alone. */
    public static boolean isConstant(Expression expression) {
        return !Expressions.anyNode(expression, node -> node instanceof Column || !isImmutable(node));
    }

    /** Whether the driver computes this one node from its operands alone, the same in every session. */
    public static boolean isImmutable(Expression node) {
        if (node instanceof Expression.Call call) {
            return call.function().runsInDriver() && call.function().volatility() == Volatility.IMMUTABLE;
        }
        if (node instanceof Expression.Cast cast) {
            return Casts.isImmutable(cast.operand().type(), cast.type());
        }
        return !(node instanceof NestedQuery) && !(node instanceof Condition && comparesOpaqueValues(node));
    }

    private static boolean comparesOpaqueValues(Expression condition) {
        return !(condition instanceof Condition.IsNull)
                && Types.isOpaque(condition.operands().get(0).type());
    }

    /**
     * The value of an expression with no columns, or the error that it raises. A stable expression gets the present
     * time in UTC, which is good for an estimate; a function of the session is refused.
     */
    public static @Nullable Object evaluate(
            Expression expression, List<@Nullable Object> arguments, Collation collation) {
        return new ExpressionCompiler(EvaluationScope.of(List.of()), collation)
                .compile(expression)
                .evaluate(NO_ROW, environment(arguments, Clock.systemUTC()));
    }

    /** An environment with no session, for one thread. */
    public static EvaluationEnvironment environment(List<@Nullable Object> arguments, Clock clock) {
        return new Detached(
                arguments,
                Clock.fixed(Instant.now(clock).truncatedTo(ChronoUnit.MICROS), clock.getZone()),
                new IdentityHashMap<>());
    }

    private record Detached(List<@Nullable Object> arguments, Clock clock, IdentityHashMap<Object, Object> kept)
            implements EvaluationEnvironment {
        @Override
        public @Nullable Object argument(int index) {
            return arguments.get(index);
        }

        @Override
        public Instant statementStart() {
            return clock.instant();
        }

        @Override
        public SessionState session() {
            throw SqlError.unsupported("a function of the session in this place");
        }

        @Override
        @SuppressWarnings("unchecked")
        public <T> T once(Object key, Supplier<T> computation) {
            Object value = kept.get(key);
            if (value == null) {
                value = computation.get();
                kept.put(key, value);
            }
            return (T) value;
        }
    }
}

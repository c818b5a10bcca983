package io.intarsia.rewriter.evaluate;

import io.intarsia.sql.function.Routine;
import org.jspecify.annotations.Nullable;

/** Calls routines. Like PostgreSQL, it evaluates all arguments of a strict function before it looks for nulls. */
final class Invocations {
    private Invocations() {}

    @SuppressWarnings("unchecked")
    static Evaluator of(Routine routine, boolean strict, Evaluator[] operands) {
        if (strict && routine instanceof Routine.Unary<?> unary) {
            return unary((Routine.Unary<Object>) unary, operands[0]);
        }
        if (strict && routine instanceof Routine.Binary<?, ?> binary) {
            return binary((Routine.Binary<Object, Object>) binary, operands[0], operands[1]);
        }
        return (row, environment) -> {
            @Nullable Object[] arguments = new Object[operands.length];
            boolean anyNull = false;
            for (int index = 0; index < operands.length; index++) {
                arguments[index] = operands[index].evaluate(row, environment);
                anyNull |= arguments[index] == null;
            }
            return strict && anyNull ? null : routine.apply(arguments, environment);
        };
    }

    private static Evaluator unary(Routine.Unary<Object> routine, Evaluator operand) {
        return (row, environment) -> {
            Object value = operand.evaluate(row, environment);
            return value == null ? null : routine.of(value);
        };
    }

    static Evaluator binary(Routine.Binary<Object, Object> routine, Evaluator left, Evaluator right) {
        return (row, environment) -> {
            Object first = left.evaluate(row, environment);
            Object second = right.evaluate(row, environment);
            return first == null || second == null ? null : routine.of(first, second);
        };
    }
}

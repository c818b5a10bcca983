package io.intarsia.rewriter.evaluate;

import io.intarsia.sql.function.FunctionImplementation;
import org.jspecify.annotations.Nullable;

/** Calls routines. Like PostgreSQL, it evaluates all arguments of a strict function before it looks for nulls. */
final class CallEvaluators {
    private CallEvaluators() {}

    @SuppressWarnings("unchecked")
    static Evaluator of(FunctionImplementation routine, boolean strict, Evaluator[] operands) {
        if (strict && routine instanceof FunctionImplementation.Unary<?> unary) {
            return unary((FunctionImplementation.Unary<Object>) unary, operands[0]);
        }
        if (strict && routine instanceof FunctionImplementation.Binary<?, ?> binary) {
            return binary((FunctionImplementation.Binary<Object, Object>) binary, operands[0], operands[1]);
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

    private static Evaluator unary(FunctionImplementation.Unary<Object> routine, Evaluator operand) {
        return (row, environment) -> {
            Object value = operand.evaluate(row, environment);
            return value == null ? null : routine.of(value);
        };
    }

    static Evaluator binary(FunctionImplementation.Binary<Object, Object> routine, Evaluator left, Evaluator right) {
        return (row, environment) -> {
            Object first = left.evaluate(row, environment);
            Object second = right.evaluate(row, environment);
            return first == null || second == null ? null : routine.of(first, second);
        };
    }
}

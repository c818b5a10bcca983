package io.intarsia.sql.function;

import org.jspecify.annotations.Nullable;

/** The driver's code for a scalar function. It is thread-safe. A strict function's routine never sees a null. */
@FunctionalInterface
public interface FunctionImplementation {
    @Nullable
    Object apply(@Nullable Object[] arguments, EvaluationEnvironment environment);

    /** A strict routine of one argument, which can be called without an array. */
    @FunctionalInterface
    interface Unary<A> extends FunctionImplementation {
        @Nullable
        Object of(A argument);

        @Override
        @SuppressWarnings("unchecked")
        default @Nullable Object apply(@Nullable Object[] arguments, EvaluationEnvironment environment) {
            return of((A) arguments[0]);
        }
    }

    /** A strict routine of two arguments, which can be called without an array. */
    @FunctionalInterface
    interface Binary<A, B> extends FunctionImplementation {
        @Nullable
        Object of(A first, B second);

        @Override
        @SuppressWarnings("unchecked")
        default @Nullable Object apply(@Nullable Object[] arguments, EvaluationEnvironment environment) {
            return of((A) arguments[0], (B) arguments[1]);
        }
    }

    /** A strict routine of three arguments. */
    @FunctionalInterface
    interface Ternary<A, B, C> extends FunctionImplementation {
        @Nullable
        Object of(A first, B second, C third);

        @Override
        @SuppressWarnings("unchecked")
        default @Nullable Object apply(@Nullable Object[] arguments, EvaluationEnvironment environment) {
            return of((A) arguments[0], (B) arguments[1], (C) arguments[2]);
        }
    }
}

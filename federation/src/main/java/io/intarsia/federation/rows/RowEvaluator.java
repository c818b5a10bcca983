package io.intarsia.federation.rows;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Expressions that are evaluated together, to give a row. */
public final class RowEvaluator {
    /** The row for expressions that read no column of their own operator. */
    @SuppressWarnings("MutablePublicArray") // It has no element to change.
    public static final @Nullable Object[] NO_ROW = {};

    private final Evaluator[] evaluators;

    public RowEvaluator(Collection<? extends Expression> expressions, ExpressionCompiler compiler) {
        this.evaluators = expressions.stream().map(compiler::compile).toArray(Evaluator[]::new);
    }

    public @Nullable Object[] evaluate(@Nullable Object[] row, EvaluationEnvironment environment) {
        @Nullable Object[] values = new Object[evaluators.length];
        for (int index = 0; index < values.length; index++) {
            values[index] = evaluators[index].evaluate(row, environment);
        }
        return values;
    }
}

package io.intarsia.federation.write;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A RETURNING list that the driver computes on its own, from a row of the table. It is thread-safe. */
final class ReturningProjection {
    private final Evaluator[] values;

    private ReturningProjection(Evaluator[] values) {
        this.values = values;
    }

    /** Empty if the list needs a site. The rows hold the given columns. */
    static Optional<ReturningProjection> of(Write write, List<Column> columns, WriteCompileContext compilation) {
        Collection<Expression> list = write.returning().values();
        return list.stream().allMatch(WriteCompileContext::isLocal)
                ? Optional.of(new ReturningProjection(list.stream()
                        .map(value -> compilation.evaluator(value, columns))
                        .toArray(Evaluator[]::new)))
                : Optional.empty();
    }

    boolean isEmpty() {
        return values.length == 0;
    }

    @Nullable
    Object[] of(@Nullable Object[] row, StatementExecution execution) {
        return evaluate(values, row, execution);
    }

    static @Nullable Object[] evaluate(Evaluator[] evaluators, @Nullable Object[] row, StatementExecution execution) {
        @Nullable Object[] result = new Object[evaluators.length];
        for (int index = 0; index < result.length; index++) {
            result[index] = evaluators[index].evaluate(row, execution);
        }
        return result;
    }
}

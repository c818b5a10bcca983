package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.localize.GuardIndex;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the true ones among many conditions, by an index where they test one value. It is thread-safe. */
public final class ConditionMatcher {
    private final Evaluator[] conditions;
    private final int[] all;
    private final @Nullable GuardIndex router;
    private final Evaluator key;

    public ConditionMatcher(
            List<Expression> conditions, Function<Expression, Evaluator> compiler, Collation collation) {
        this.conditions = conditions.stream().map(compiler).toArray(Evaluator[]::new);
        this.all = IntStream.range(0, conditions.size()).toArray();
        this.router = GuardIndex.of(conditions, collation).orElse(null);
        this.key = compiler.apply(router == null ? Expression.Literal.TRUE : router.key());
    }

    /** The items at the positions of the conditions that are true for the row. */
    public <T> List<T> choose(List<T> items, @Nullable Object[] row, EvaluationEnvironment environment) {
        List<T> chosen = new ArrayList<>(1);
        for (int index : router == null ? all : router.candidates(key.evaluate(row, environment))) {
            if (conditions[index].holds(row, environment)) {
                chosen.add(items.get(index));
            }
        }
        return chosen;
    }
}

package io.intarsia.federation.execute.join;

import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.sql.function.EvaluationEnvironment;
import org.jspecify.annotations.Nullable;

/** One left row joined with the right rows that were computed for it. */
final class LateralRows implements Rows {
    private final CompiledJoin rule;
    private final @Nullable Object[] left;
    private final Rows right;
    private final EvaluationEnvironment environment;
    private boolean matched;
    private boolean ended;

    LateralRows(CompiledJoin rule, @Nullable Object[] left, Rows right, EvaluationEnvironment environment) {
        this.rule = rule;
        this.left = left;
        this.right = right;
        this.environment = environment;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (ended) {
            return null;
        }
        for (var row = right.next(); row != null; row = right.next()) {
            var pair = rule.match(left, row, environment);
            if (pair != null) {
                matched = true;
                if (rule.givesPairs()) {
                    return pair;
                }
                break;
            }
        }
        ended = true;
        return rule.alone(Join.Side.LEFT, left, matched);
    }

    @Override
    public void close() {
        right.close();
    }
}

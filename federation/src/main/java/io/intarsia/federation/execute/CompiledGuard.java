package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.evaluate.Evaluator;

/** A site query's compiled guard. */
final class CompiledGuard {
    private final Evaluator condition;
    private final boolean knownAtStart;

    CompiledGuard(Expression condition, OperatorContext place) {
        this.condition = place.scalar(condition);
        this.knownAtStart = isKnownAtStart(condition);
    }

    /** Whether the expression can be evaluated before the plan runs, and will give the same value then. */
    static boolean isKnownAtStart(Expression expression) {
        return !Expressions.isVolatile(expression)
                && !Expressions.anyNode(
                        expression,
                        node -> node instanceof Column || node instanceof NestedQuery || BatchedCalls.isSiteCall(node));
    }

    /** Before the plan runs: false only if the guard will not hold. */
    boolean mayHold(StatementExecution execution) {
        return !knownAtStart || holds(execution);
    }

    /** A guard is made of the fragment's predicate, whose failure on an argument is not the query's. */
    boolean holds(StatementExecution execution) {
        try {
            return condition.holds(RowEvaluator.NO_ROW, execution);
        } catch (SqlError undecided) {
            return true;
        }
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import java.util.Set;

/**
 * The calls of one SELECT that need an operator of their own. In expressions each stands as the column that its
 * operator will give.
 */
record SelectBlockCalls(AggregateCollector aggregates, WindowCollector windows, SetReturningCalls sets) {
    SelectBlockCalls() {
        this(new AggregateCollector(), new WindowCollector(), new SetReturningCalls());
    }

    boolean isEmpty() {
        return aggregates.isEmpty()
                && windows.results().isEmpty()
                && sets.results().isEmpty();
    }

    /** Refuses an expression that holds a call of this kind which belongs to this SELECT. */
    void forbid(ClauseKind.Allowed kind, Expression expression, String place) {
        Set<Column> results = switch (kind) {
            case AGGREGATES -> aggregates.results();
            case WINDOWS -> windows.results();
            case SETS -> sets.results();
        };
        if (!results.isEmpty() && Expressions.columns(expression).stream().anyMatch(results::contains)) {
            throw kind.refusedIn(place);
        }
    }
}

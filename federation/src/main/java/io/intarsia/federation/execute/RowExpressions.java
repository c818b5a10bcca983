package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.List;

/**
 * Compiles expressions over rows that the caller has, as a {@link CompiledQuery} does over its own: with planned subqueries,
 * and with functions that run at a site. The environment of the evaluators must be an {@link StatementExecution}.
 */
public final class RowExpressions {
    private final OperatorContext place;

    public RowExpressions(Schema schema, LockOperatorFactory locking) {
        this.place = OperatorContext.top(schema, locking);
    }

    /** An expression over rows that hold these columns, in this order. */
    public Evaluator compile(Expression expression, List<Column> columns) {
        return place.over(columns).compile(expression);
    }

    /** What the expressions compiled so far will touch. */
    public StatementFootprint footprint(StatementExecution execution) {
        return FootprintCollector.of(place.parts(), execution);
    }
}

package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.xa.isolation.Footprint;
import java.util.List;

/**
 * Compiles expressions over rows that the caller has, as a {@link Program} does over its own: with planned subqueries,
 * and with functions that run at a site. The environment of the evaluators must be an {@link Execution}.
 */
public final class RowExpressions {
    private final Place place;

    public RowExpressions(Schema schema, RowLocking locking) {
        this.place = Place.top(schema, locking);
    }

    /** An expression over rows that hold these columns, in this order. */
    public Evaluator compile(Expression expression, List<Column> columns) {
        return place.over(columns).compile(expression);
    }

    /** What the expressions compiled so far will touch. */
    public Footprint footprint(Execution execution) {
        return Survey.of(place.parts(), execution);
    }
}

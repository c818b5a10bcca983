package io.intarsia.rewriter.algebra;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A plan's leaf: SQL whose select list gives the columns in order. With no columns it selects one dummy value.
 *
 * @param choices the same query for each site that can answer it, the preferred one first
 * @param guard a condition on parameters and enclosing rows; unless it is true there are no rows and no site is asked
 * @param shipments rows that the driver computes first and sends as arrays
 * @param fallback a plan for the same rows, columns and order that sends less, for when a shipment is over its limit or an array is longer than the site takes
 * @param rowLimit a bigint that the number of rows cannot exceed, or the null literal if none is known
 * @param estimatedRows the planner's guess, for EXPLAIN; it may consult statistics
 */
public record SiteQuery(
        List<Column> columns,
        List<SiteSql> choices,
        Expression guard,
        List<LeafRelation.Shipment> shipments,
        Supplier<Relation> fallback,
        Expression rowLimit,
        DoubleSupplier estimatedRows)
        implements Relation {
    public SiteQuery {
        columns = List.copyOf(columns);
        choices = List.copyOf(choices);
        shipments = List.copyOf(shipments);
    }

    @Override
    public List<Relation> inputs() {
        return shipments.stream().map(LeafRelation.Shipment::rows).toList();
    }

    @Override
    public List<Expression> expressions() {
        List<Expression> found = new ArrayList<>(List.of(guard));
        for (SiteSql choice : choices) {
            for (SiteSql.Binding binding : choice.bindings()) {
                if (binding instanceof SiteSql.Value value) {
                    found.add(value.expression());
                }
            }
        }
        return found;
    }

    /** Rendered SQL is final. */
    @Override
    public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
        return this;
    }
}

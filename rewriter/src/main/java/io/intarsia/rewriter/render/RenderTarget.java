package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.dialect.Dialect;
import java.util.List;

/** Who reads the SQL: how it wants fragments, columns and values written. */
interface RenderTarget {
    Dialect dialect();

    String table(Scan scan);

    /** A column of the scan, as INSERT and SET name it. */
    String name(Scan scan, TableColumn column);

    /** A column of the scan, whose table has this alias. */
    String column(Scan scan, String alias, TableColumn column);

    /** Whether an expression that reads nothing of the target's rows is handed over whole, through {@link #value}. */
    boolean takesAsValue(Expression expression);

    String value(Expression expression);

    /** Whether a node may be computed there, apart from how it is written. */
    default boolean computes(Expression node) {
        return true;
    }

    /** An array for each column of the shipment. */
    List<String> arrays(Shipment shipment);

    /** A call of a table function, as an item of FROM. */
    String function(Generate generate, List<String> arguments);
}

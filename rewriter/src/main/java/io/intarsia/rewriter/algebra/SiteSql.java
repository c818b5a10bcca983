package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.List;

/**
 * A statement in one site's dialect.
 *
 * @param bindings what to send for each {@code ?}
 * @param copies the physical tables that it names
 */
public record SiteSql(String site, String text, List<Binding> bindings, List<FragmentCopy> copies, Effect effect) {
    /** The most that a statement may do at its site. A volatile function of the site's own may write. */
    public enum Effect {
        READ,
        LOCK,
        WRITE
    }

    /** The source of a parameter's value. */
    public sealed interface Binding {
        SqlType type();
    }

    /** An expression that the driver evaluates before it sends the statement. */
    public record Value(Expression expression) implements Binding {
        @Override
        public SqlType type() {
            return expression.type();
        }
    }

    /** An array of one column's values in the rows of the query's shipment at this index. */
    public record Shipped(int shipment, Column column) implements Binding {
        @Override
        public SqlType type() {
            return column.type().withoutModifiers().array();
        }
    }

    public SiteSql {
        bindings = List.copyOf(bindings);
        copies = List.copyOf(copies);
    }
}

package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param value what stands for it in the table's predicates, checks and generated columns
 * @param position its index among the table's columns, from 0
 * @param fill its default or generating expression, cast to its type; for an identity, a call of {@code nextval}
 */
public record TableColumn(
        Column value, int position, boolean nullable, Generation generation, Optional<Expression> fill) {
    /** Where the column's values come from. */
    public enum Generation {
        NONE,
        IDENTITY_BY_DEFAULT,
        IDENTITY_ALWAYS,
        STORED;

        public static Generation identity(boolean always) {
            return always ? IDENTITY_ALWAYS : IDENTITY_BY_DEFAULT;
        }
    }

    public String name() {
        return value.name();
    }

    public SqlType type() {
        return value.type();
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TableColumn column && value.equals(column.value);
    }
}

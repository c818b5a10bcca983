package io.intarsia.federation.connector;

import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One change of a column's type at a site whose casts are not PostgreSQL's. Unless every value stays as it is, the driver
 * computes the new values, between {@link #begin} and {@link #end}.
 */
public interface ColumnConversion {
    /** Whether the site's own cast from this type gives PostgreSQL's result, for values that could be cast back. */
    boolean castsExactlyFrom(SqlType type);

    /** Adds the steps that move the old column aside, and make an empty one of the new type. */
    void begin(CopyDdlBuilder copy);

    /** Gives each row the value that is computed from its old values of some columns. */
    void fill(Connection connection, List<Column> inputs, Function<@Nullable Object[], @Nullable Object> newValue)
            throws SQLException;

    /** Adds the steps that put the new column in the old one's place. */
    void end(CopyDdlBuilder copy);
}

package io.intarsia.federation.define;

import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.execute.Execution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the queries and writes that DDL needs, in the same transaction. Their plans are not worth caching. */
public interface Statements {
    /** All rows of a query. */
    List<@Nullable Object[]> query(String sql, Snapshot schema);

    /** The count of a write. */
    long update(String sql, Snapshot schema);

    /** The run of the DDL statement itself, for expressions that the driver computes. */
    Execution execution();
}

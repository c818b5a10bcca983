package io.intarsia.federation.define;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.StatementExecution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the queries and writes that DDL needs, in the same transaction. Their plans are not worth caching. */
public interface DdlQueryRunner {
    /** All rows of a query. */
    List<@Nullable Object[]> query(String sql, SchemaSnapshot schema);

    /** The count of a write. */
    long update(String sql, SchemaSnapshot schema);

    /** The run of the DDL statement itself, for expressions that the driver computes. */
    StatementExecution execution();
}

package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The queries, and writes, that WITH names for a statement. */
public record WithClause(boolean recursive, List<Item> items) {
    public static final WithClause NONE = new WithClause(false, List.of());

    /** {@code name (columns) AS (command)}; {@code materialized} is null where the text does not say. */
    public record Item(
            String name, List<String> columns, @Nullable Boolean materialized, Command command) {}
}

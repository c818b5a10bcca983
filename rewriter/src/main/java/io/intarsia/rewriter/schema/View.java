package io.intarsia.rewriter.schema;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;

/** A named query, as SQL text. */
public record View(SchemaTableName name, List<String> columns, String query) {
    public View {
        columns = List.copyOf(columns);
    }
}

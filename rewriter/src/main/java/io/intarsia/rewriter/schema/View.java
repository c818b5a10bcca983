package io.intarsia.rewriter.schema;

import java.util.List;

/** A named query, as SQL text. */
public record View(String name, List<String> columns, String query) {
    public View {
        columns = List.copyOf(columns);
    }
}

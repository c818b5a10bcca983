package io.intarsia.rewriter.schema;

import java.util.List;

/** A primary key, unique constraint or unique index. */
public record Key(String name, List<TableColumn> columns, boolean primary) {
    public Key {
        columns = List.copyOf(columns);
    }
}

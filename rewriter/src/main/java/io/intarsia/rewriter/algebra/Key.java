package io.intarsia.rewriter.algebra;

import java.util.List;

/** A primary key, unique constraint or unique index. */
public record Key(String name, List<TableColumn> columns, boolean primary) {
    public Key {
        columns = List.copyOf(columns);
    }
}

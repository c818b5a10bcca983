package io.intarsia.rewriter.algebra;

import java.util.List;

/** A primary key, unique constraint or unique index. */
public record UniqueKey(String name, List<TableColumn> columns, boolean primary) {
    public UniqueKey {
        columns = List.copyOf(columns);
    }
}

package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.schema.ForeignKey;
import java.util.List;
import java.util.Optional;

/** A table of the virtual schema, whatever its layout. Every constraint and index has a name. */
public record TableDefinition(
        String name,
        List<ColumnDefinition> columns,
        List<IndexDefinition> indexes,
        List<CheckDefinition> checks,
        List<ForeignKey> foreignKeys,
        Optional<String> comment) {
    public TableDefinition {
        columns = List.copyOf(columns);
        indexes = List.copyOf(indexes);
        checks = List.copyOf(checks);
        foreignKeys = List.copyOf(foreignKeys);
    }

    public Optional<IndexDefinition> primaryKey() {
        return indexes.stream()
                .filter(index -> index.kind() == IndexDefinition.Kind.PRIMARY_KEY)
                .findFirst();
    }
}

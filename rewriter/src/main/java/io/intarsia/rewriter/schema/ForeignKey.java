package io.intarsia.rewriter.schema;

import java.util.List;

/**
 * A foreign key.
 *
 * @param enforcedBySites whether every copy has it as a constraint of its own, so that the driver need not check it
 */
public record ForeignKey(
        String name,
        String table,
        List<String> columns,
        String referencedTable,
        List<String> referencedColumns,
        Reaction onUpdate,
        Reaction onDelete,
        boolean enforcedBySites) {
    /** What happens to the rows that refer to a key which is changed or deleted. */
    public enum Reaction {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT
    }

    public ForeignKey {
        columns = List.copyOf(columns);
        referencedColumns = List.copyOf(referencedColumns);
    }
}

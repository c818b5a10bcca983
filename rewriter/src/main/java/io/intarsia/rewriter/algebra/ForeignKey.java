package io.intarsia.rewriter.algebra;

import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A foreign key.
 *
 * @param enforcedBySites whether every copy has it as a constraint of its own, so that the driver need not check it
 * @param atSomeSite whether any copy has, so that a site may act on it by itself
 */
public record ForeignKey(
        String name,
        SchemaTableName table,
        List<String> columns,
        SchemaTableName referencedTable,
        List<String> referencedColumns,
        Reaction onUpdate,
        Reaction onDelete,
        boolean enforcedBySites,
        boolean atSomeSite) {
    /** What happens to the rows that refer to a key which is changed or deleted. */
    public enum Reaction {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT;

        /** Whether it does more than refuse. */
        public boolean changesRows() {
            return this != NO_ACTION && this != RESTRICT;
        }

        public String sql() {
            return name().replace('_', ' ');
        }
    }

    public ForeignKey {
        columns = List.copyOf(columns);
        referencedColumns = List.copyOf(referencedColumns);
    }

    /** One that all copies have, or none. */
    public ForeignKey(
            String name,
            SchemaTableName table,
            List<String> columns,
            SchemaTableName referencedTable,
            List<String> referencedColumns,
            Reaction onUpdate,
            Reaction onDelete,
            boolean enforcedBySites) {
        this(
                name,
                table,
                columns,
                referencedTable,
                referencedColumns,
                onUpdate,
                onDelete,
                enforcedBySites,
                enforcedBySites);
    }

    /** The key that DDL adds to a table, before any site has it. */
    public static ForeignKey of(SchemaTableName table, Alteration.AddForeignKey added) {
        return new ForeignKey(
                added.name(),
                table,
                added.columns(),
                added.referencedTable(),
                added.referencedColumns(),
                Reaction.valueOf(added.onUpdate().name()),
                Reaction.valueOf(added.onDelete().name()),
                false);
    }

    /** Whether it ever changes the referring rows, and does not just refuse. */
    public boolean changesRows() {
        return onUpdate.changesRows() || onDelete.changesRows();
    }

    public ForeignKey named(String newName) {
        return new ForeignKey(
                newName,
                table,
                columns,
                referencedTable,
                referencedColumns,
                onUpdate,
                onDelete,
                enforcedBySites,
                atSomeSite);
    }

    public ForeignKey atSites(boolean all, boolean some) {
        return new ForeignKey(name, table, columns, referencedTable, referencedColumns, onUpdate, onDelete, all, some);
    }

    public ForeignKey between(SchemaTableName newTable, SchemaTableName newReferencedTable) {
        return new ForeignKey(
                name,
                newTable,
                columns,
                newReferencedTable,
                referencedColumns,
                onUpdate,
                onDelete,
                enforcedBySites,
                atSomeSite);
    }

    public ForeignKey withColumns(List<String> newColumns, List<String> newReferenced) {
        return new ForeignKey(
                name,
                table,
                newColumns,
                referencedTable,
                newReferenced,
                onUpdate,
                onDelete,
                enforcedBySites,
                atSomeSite);
    }

    public ForeignKey withTableRenamed(SchemaTableName old, SchemaTableName newName) {
        return between(table.equals(old) ? newName : table, referencedTable.equals(old) ? newName : referencedTable);
    }

    public ForeignKey withColumnRenamed(SchemaTableName ofTable, String old, String newName) {
        UnaryOperator<List<String>> rename = names ->
                names.stream().map(each -> each.equals(old) ? newName : each).toList();
        return withColumns(
                table.equals(ofTable) ? rename.apply(columns) : columns,
                referencedTable.equals(ofTable) ? rename.apply(referencedColumns) : referencedColumns);
    }
}

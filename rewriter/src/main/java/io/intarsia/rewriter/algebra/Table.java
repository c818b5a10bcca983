package io.intarsia.rewriter.algebra;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table of the virtual schema. Its expressions read the {@link TableColumn#value()}s.
 *
 * @param slices every column lies in at least one; a table without vertical fragments has just one
 * @param indexes the leading columns of the indexes that are not keys
 * @param globallyUnique false where keys hold only within each fragment
 */
public record Table(
        SchemaTableName name,
        List<TableColumn> columns,
        List<UniqueKey> keys,
        List<ComputedKey> computedKeys,
        List<ForeignKey> foreignKeys,
        List<Check> checks,
        List<Index> indexes,
        List<Fragment> fragments,
        List<Slice> slices,
        Optional<Derivation> derivation,
        boolean globallyUnique) {
    /** Some columns, the primary key among them, and fragments that together hold them exactly once for every row. */
    public record Slice(List<TableColumn> columns, List<Fragment> fragments) {}

    /** The owner of a derived table, and the columns that hold the owner's primary key, in the key's order. */
    public record Derivation(SchemaTableName owner, List<TableColumn> columns) {}

    /**
     * A CHECK constraint.
     *
     * @param enforcedBySites whether every copy has it as a constraint of its own, so that the driver need not check it
     */
    public record Check(String name, Expression condition, boolean enforcedBySites) {
        public Check(String name, Expression condition) {
            this(name, condition, false);
        }
    }

    /** An index that is not a key. */
    public record Index(String name, List<TableColumn> columns) {}

    public Optional<UniqueKey> primaryKey() {
        return keys.stream().filter(UniqueKey::primary).findFirst();
    }

    public Optional<TableColumn> column(String columnName) {
        return columns.stream()
                .filter(column -> column.name().equals(columnName))
                .findFirst();
    }

    public Optional<Fragment> fragment(String fragmentName) {
        return fragments.stream()
                .filter(fragment -> fragment.name().equals(fragmentName))
                .findFirst();
    }

    /** Plans are hashed and compared often, and a table may have thousands of fragments. */
    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Table table && columns.equals(table.columns);
    }

    @Override
    public String toString() {
        return name.toString();
    }
}

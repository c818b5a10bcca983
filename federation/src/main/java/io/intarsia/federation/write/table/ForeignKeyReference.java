package io.intarsia.federation.write.table;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A foreign key, or the link from a derived table to its owner, which acts as one whether or not it is declared.
 *
 * @param columns the child's, each at the position of the parent's column to which it refers
 * @param referenced the parent's, in the order of its table
 * @param enforcedBySites whether every copy has it as a constraint of its own
 * @param atSomeSite whether any copy has, so that a site may refuse or react
 * @param derives whether the child's rows lie where their parent does
 */
public record ForeignKeyReference(
        String name,
        WritableTable child,
        ColumnList columns,
        WritableTable parent,
        ColumnList referenced,
        Reaction onUpdate,
        Reaction onDelete,
        boolean enforcedBySites,
        boolean atSomeSite,
        boolean derives) {

    /** The references that leave a table. */
    static List<ForeignKeyReference> of(WritableTable child, WritableTables tables) {
        Optional<ForeignKeyReference> implied =
                child.definition().derivation().map(derivation -> implied(child, derivation, tables));
        List<ForeignKeyReference> references = new ArrayList<>();
        for (ForeignKey key : child.definition().foreignKeys()) {
            ForeignKeyReference declared = declared(child, key, tables, false);
            boolean derives = implied.isPresent() && implied.get().joinsLike(declared);
            references.add(derives ? declared(child, key, tables, true) : declared);
            implied = derives ? Optional.empty() : implied;
        }
        implied.ifPresent(references::add);
        return List.copyOf(references);
    }

    private static ForeignKeyReference implied(
            WritableTable child, Table.Derivation derivation, WritableTables tables) {
        Table owner = tables.get(derivation.owner()).definition();
        ForeignKey key = new ForeignKey(
                child.name() + " follows " + owner.name(),
                child.name(),
                derivation.columns().stream().map(TableColumn::name).toList(),
                owner.name(),
                owner.primaryKey().orElseThrow().columns().stream()
                        .map(TableColumn::name)
                        .toList(),
                Reaction.NO_ACTION,
                Reaction.NO_ACTION,
                false);
        return declared(child, key, tables, true);
    }

    private static ForeignKeyReference declared(
            WritableTable child, ForeignKey key, WritableTables tables, boolean derives) {
        WritableTable parent = tables.get(key.referencedTable());
        List<TableColumn> referenced = parent.definition().columns().stream()
                .filter(column -> key.referencedColumns().contains(column.name()))
                .toList();
        List<TableColumn> columns = referenced.stream()
                .map(column -> key.columns().get(key.referencedColumns().indexOf(column.name())))
                .map(name -> child.definition().column(name).orElseThrow())
                .toList();
        return new ForeignKeyReference(
                key.name(),
                child,
                new ColumnList(columns),
                parent,
                new ColumnList(referenced),
                key.onUpdate(),
                key.onDelete(),
                key.enforcedBySites(),
                key.atSomeSite(),
                derives);
    }

    private boolean joinsLike(ForeignKeyReference other) {
        return columns.equals(other.columns) && referenced.equals(other.referenced);
    }

    /** A row of the parent's shape with the key to which a child refers; null if no parent can have that key. */
    public @Nullable Object @Nullable [] toParent(@Nullable Object[] childRow, Clock clock) {
        return translate(childRow, columns, referenced, parent, clock);
    }

    /** A row of the child's shape that refers to the parent; null if no child can. */
    public @Nullable Object @Nullable [] toChild(@Nullable Object[] parentRow, Clock clock) {
        return translate(parentRow, referenced, columns, child, clock);
    }

    private static @Nullable Object @Nullable [] translate(
            @Nullable Object[] row, ColumnList from, ColumnList to, WritableTable shape, Clock clock) {
        @Nullable Object[] translated = shape.newRow();
        for (int index = 0; index < from.columns().size(); index++) {
            TableColumn source = from.columns().get(index);
            TableColumn target = to.columns().get(index);
            Object value = row[source.position()];
            if (value != null && !source.type().equals(target.type())) {
                value = equalValue(value, source.type(), target.type(), clock);
            }
            if (value == null) {
                return null;
            }
            translated[target.position()] = value;
        }
        return translated;
    }

    /** The value of the other type that equals this one, or null if the conversion would round, cut or fail. */
    private static @Nullable Object equalValue(Object value, SqlType from, SqlType to, Clock clock) {
        try {
            Object converted = Casts.cast(value, from, to, true, clock);
            Object back = Casts.cast(converted, to, from.withoutModifiers(), true, clock);
            return Objects.equals(HashKeys.of(back, from), HashKeys.of(value, from)) ? converted : null;
        } catch (SqlError failure) {
            if (failure.code().startsWith("22")) {
                return null;
            }
            throw failure;
        }
    }

    /** Whether the sites do all that the deletion of a parent calls for, down to the last table that it reaches. */
    public boolean sitesHandleDelete() {
        return sitesHandle(onDelete, true, new HashSet<>());
    }

    /** Whether the sites do all that is called for when a parent gets another key and stays where it is. */
    public boolean sitesHandleUpdate() {
        return sitesHandle(onUpdate, false, new HashSet<>());
    }

    private boolean sitesHandle(Reaction reaction, boolean deleting, Set<WritableTable> visited) {
        if (!enforcedBySites || !reaction.changesRows()) {
            return enforcedBySites;
        }
        if (deleting && reaction == Reaction.CASCADE) {
            return !visited.add(child)
                    || child.incoming().stream().allMatch(next -> next.sitesHandle(next.onDelete, true, visited));
        }
        boolean staysWithParent = reaction == Reaction.CASCADE;
        return (staysWithParent || !columns.meets(child.routing().columns().columns()))
                && !child.rules().dependOn(columns.columns())
                && !child.triggers().needReadBack(RelationOperation.UPDATE)
                && child.spreadKeys().stream().noneMatch(key -> columns.meets(key.columns()))
                && child.outgoing().stream()
                        .allMatch(other -> other.enforcedBySites || !columns.meets(other.columns.columns()))
                && child.incoming().stream()
                        .allMatch(next -> next.enforcedBySites || !columns.meets(next.referenced.columns()));
    }
}

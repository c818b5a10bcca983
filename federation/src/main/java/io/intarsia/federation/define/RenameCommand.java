package io.intarsia.federation.define;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.definition.ViewRewrite.RelationChange;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Renames objects and columns, as far as the file does not name them. */
final class RenameCommand {
    private final DdlContext context;
    private final CopyDdlRunner copies;

    RenameCommand(DdlContext context) {
        this.context = context;
        this.copies = new CopyDdlRunner(context);
    }

    /** Whether the file decides by the column where a row lies. */
    static boolean placesRows(TableLayout layout, String column) {
        return layout.follows()
                        .filter(follows -> follows.columns().contains(column))
                        .isPresent()
                || layout.fragments().stream()
                        .flatMap(fragment -> fragment.where().stream())
                        .anyMatch(text -> StoredSql.expression(text).reads(column));
    }

    static void requireNotPlacingRows(DdlContext context, TableDefinition table, String column) {
        TableLayout layout = context.definitions().locations().table(table.name());
        if (placesRows(layout, column)) {
            throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("the fragments of table \"" + table.name()
                    + "\" depend on column \"" + column + "\"; see " + layout.position());
        }
    }

    void rename(SchemaStatement.Rename rename) {
        if (rename.kind() == ObjectKind.TYPE) {
            throw SqlError.unsupported("ALTER TYPE ... RENAME");
        }
        SchemaTableName name = rename.name();
        context.lock(name);
        // ALTER TABLE and ALTER INDEX rename a relation of any kind.
        boolean anyKind = rename.kind() == ObjectKind.TABLE || rename.kind() == ObjectKind.INDEX;
        ObjectKind kind = context.kindOf(name).filter(any -> anyKind).orElse(rename.kind());
        if (!context.requireKind(name, kind, rename.ifExists())) {
            return;
        }
        if (kind == ObjectKind.INDEX) {
            TableDefinition table =
                    context.table(context.tableOfIndex(name).orElseThrow().name());
            new ConstraintChanges(context)
                    .renameIndex(
                            table, ConstraintChanges.index(table, name.name()).orElseThrow(), rename.newName());
            return;
        }
        SchemaTableName newName = name.sibling(rename.newName());
        context.claim(newName, false);
        switch (kind) {
            case VIEW -> new ViewChanges(context).rename(name, newName);
            case SEQUENCE -> new SequenceChanges(context).rename(name, newName);
            default -> renameTable(context.table(name), newName);
        }
        new DependentExpressions(context).renameRelation(name, newName);
    }

    private void renameTable(TableDefinition table, SchemaTableName newName) {
        SchemaTableName name = table.name();
        for (SchemaTableName each : List.of(name, newName)) {
            if (context.definitions().locations().isListed(each)) {
                throw SqlError.unsupported("renaming a table from or to a name that the file lists ("
                        + context.definitions().locations().table(each).position() + ")");
            }
        }
        if (context.journal().hasWorkAfterCommit(name)) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error(
                    "table \"" + name
                            + "\" cannot be renamed before its sites have completed the transaction's earlier changes to it; commit first");
        }
        List<SchemaTableName> children = children(name);
        children.forEach(context::lock);
        new ViewChanges(context).preserve(new RelationChange(name, newName, Optional::of), () -> {
            List<TableDefinition> referring =
                    children.stream().map(context::table).toList();
            new SequenceChanges(context).reassign(name, owner -> new Sequence.Owner(newName, owner.column()));
            copies.unsettle(newName);
            copies.remove(table, copy -> copy.rename(newName.name()));
            context.readCopies(newName);
            copies.redefine(table.withExpressions(sql -> sql.withTableRenamed(table, newName.name()))
                    .named(newName));
            referring.forEach(child -> redefineKeys(child, key -> key.withTableRenamed(name, newName)));
        });
    }

    void renameColumn(TableDefinition table, String column, String newName) {
        table.existingColumn(column);
        TableElementBinder.requireFreeColumn(table, newName);
        requireNotPlacingRows(context, table, column);
        for (FragmentLayout fragment :
                context.definitions().locations().table(table.name()).fragments()) {
            if (fragment.columns().contains(column) != fragment.columns().contains(newName)) {
                throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
                        "fragment \"" + fragment.name() + "\" must list both \"" + column + "\" and \"" + newName
                                + "\" while the column is renamed; see " + fragment.position());
            }
        }
        List<TableDefinition> referring =
                children(table.name()).stream().map(context::table).toList();
        UnaryOperator<String> renamed = name -> name.equals(column) ? newName : name;
        new ViewChanges(context)
                .preserve(new RelationChange(table.name(), table.name(), renamed.andThen(Optional::of)), () -> {
                    new SequenceChanges(context)
                            .reassign(
                                    table.name(),
                                    owner -> new Sequence.Owner(owner.table(), renamed.apply(owner.column())));
                    copies.change(table.withColumnRenamed(column, newName), copy -> copy.renameColumn(column, newName));
                    referring.forEach(
                            child -> redefineKeys(child, key -> key.withColumnRenamed(table.name(), column, newName)));
                });
    }

    private List<SchemaTableName> children(SchemaTableName table) {
        return context.definitions().referencesTo(table).stream()
                .map(ForeignKey::table)
                .filter(child -> !child.equals(table))
                .distinct()
                .toList();
    }

    /** A site's own foreign keys have followed the new name by themselves. */
    private void redefineKeys(TableDefinition child, UnaryOperator<ForeignKey> change) {
        copies.redefine(
                child.withForeignKeys(child.foreignKeys().stream().map(change).toList()));
        context.readCopies(child.name());
    }
}

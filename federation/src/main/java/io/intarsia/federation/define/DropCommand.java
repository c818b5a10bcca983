package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.definition.ViewRewrite.RelationChange;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;

/** DROP, of objects and of columns, with what depends on them. */
final class DropCommand {
    private final DdlContext context;
    private final ConstraintChanges constraints;
    private final ViewChanges views;
    private final SequenceChanges sequences;

    DropCommand(DdlContext context) {
        this.context = context;
        this.constraints = new ConstraintChanges(context);
        this.views = new ViewChanges(context);
        this.sequences = new SequenceChanges(context);
    }

    static void requireCascade(DdlContext context, String dropped, String dependent, boolean cascade) {
        if (!cascade) {
            throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("cannot drop " + dropped + " because " + dependent
                    + " depends on it; use DROP ... CASCADE to drop that too");
        }
        context.notice("drop cascades to " + dependent);
    }

    void drop(SchemaStatement.Drop drop) {
        List<SchemaTableName> names = drop.names().stream()
                .distinct()
                .filter(name -> exists(drop, name))
                .toList();
        for (SchemaTableName name : names) {
            switch (drop.kind()) {
                case TABLE -> dropTable(name, names, drop.cascade());
                case VIEW -> views.drop(name, names, drop.cascade());
                case INDEX -> dropIndex(name, drop.cascade());
                case SEQUENCE -> sequences.drop(name, drop.cascade());
                case TYPE -> new EnumAndExtensionChanges(context).drop(name, drop.cascade());
            }
        }
    }

    private boolean exists(SchemaStatement.Drop drop, SchemaTableName name) {
        context.lock(name);
        if (drop.kind() == ObjectKind.TABLE && isPartial(name)) {
            return true;
        }
        boolean missing = drop.kind() == ObjectKind.TYPE
                ? context.schema().type(name.name()).isEmpty()
                : drop.kind() == ObjectKind.INDEX && context.kindOf(name).isEmpty();
        if (missing) {
            context.skipOrFail(
                    drop.ifExists(), SqlState.UNDEFINED_OBJECT.error(drop.kind() + " \"" + name + "\" does not exist"));
            return false;
        }
        return drop.kind() == ObjectKind.TYPE || context.requireKind(name, drop.kind(), drop.ifExists());
    }

    /** Whether a listed table has copies, but not all or not alike. */
    private boolean isPartial(SchemaTableName name) {
        try {
            context.definitions().table(name);
            return false;
        } catch (SqlError faulty) {
            return true;
        }
    }

    private void dropTable(SchemaTableName name, List<SchemaTableName> together, boolean cascade) {
        String dropped = "table " + name;
        views.dropAll(views.dependingOn(query -> query.reads(name)), dropped, cascade);
        new DependentExpressions(context)
                .drop(dropped, sql -> sql.usesRelation(name), (table, column) -> together.contains(table), cascade);
        for (ForeignKey key : context.definitions().referencesTo(name)) {
            if (!together.contains(key.table())) {
                constraints.dropDependent(key, dropped, cascade);
            } else if (!key.table().equals(name)) {
                constraints.dropForeignKey(key);
            }
        }
        sequences.dropOwnedBy(name, column -> true, together, cascade);
        context.definitions()
                .catalogState()
                .note(CatalogEntry.Kind.RETIRED, name)
                .ifPresent(layouts -> context.note(CatalogEntry.Kind.RETIRED, name, Optional.empty()));
        new CopyDdlRunner(context).remove(TableDefinition.of(name, List.of()), copy -> copy.drop(cascade));
    }

    private void dropIndex(SchemaTableName name, boolean cascade) {
        TableDefinition table =
                context.table(context.tableOfIndex(name).orElseThrow().name());
        IndexDefinition index = ConstraintChanges.index(table, name.name())
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error("index \"" + name + "\" does not exist"));
        if (index.constraint()) {
            throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("cannot drop index " + name
                    + " because the constraint of that name requires it; drop the constraint instead");
        }
        constraints.dropIndex(table.name(), index, cascade);
    }

    void dropColumn(TableDefinition table, Alteration.DropColumn drop) {
        String column = drop.column();
        SchemaTableName name = table.name();
        if (table.column(column).isEmpty()) {
            context.skipOrFail(
                    drop.ifExists(),
                    SqlState.UNDEFINED_COLUMN.error(
                            "column \"" + column + "\" of relation \"" + name + "\" does not exist"));
            return;
        }
        RenameCommand.requireNotPlacingRows(context, table, column);
        String dropped = "column " + column + " of table " + name;
        for (ColumnDefinition other : table.columns()) {
            if (other.generation() == TableColumn.Generation.STORED
                    && StoredSql.expression(other.expression().orElseThrow()).dependsOn(column)) {
                requireCascade(context, dropped, "column " + other.name(), drop.cascade());
                dropColumn(context.table(name), new Alteration.DropColumn(other.name(), false, true));
            }
        }
        views.dropAll(views.needing(context.table(name), column), dropped, drop.cascade());
        TableDefinition current = context.table(name);
        current.foreignKeys().stream()
                .filter(key -> key.columns().contains(column))
                .forEach(constraints::dropForeignKey);
        current.checks().stream()
                .filter(check -> StoredSql.expression(check.condition()).dependsOn(column))
                .forEach(check -> constraints.dropCheck(name, check));
        current.indexes().stream()
                .filter(index -> StoredSql.expressions(index).anyMatch(sql -> sql.dependsOn(column))
                        || StoredSql.columns(index).contains(column))
                .forEach(index -> constraints.dropIndex(name, index, drop.cascade()));
        sequences.dropOwnedBy(name, column::equals, List.of(), drop.cascade());
        TableDefinition bare = context.table(name);
        TableDefinition after = bare.withColumns(
                ConstraintChanges.without(bare.columns(), each -> each.name().equals(column)));
        views.preserve(
                new RelationChange(name, name, each -> Optional.of(each).filter(kept -> !kept.equals(column))),
                () -> new CopyDdlRunner(context).change(after, copy -> copy.dropColumn(column, drop.cascade())));
    }
}

package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Note;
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
import java.util.List;
import java.util.Optional;

/** DROP, of objects and of columns, with what depends on them. */
final class Drops {
    private final Work work;
    private final Constraints constraints;
    private final Views views;
    private final SequenceChanges sequences;

    Drops(Work work) {
        this.work = work;
        this.constraints = new Constraints(work);
        this.views = new Views(work);
        this.sequences = new SequenceChanges(work);
    }

    static void requireCascade(Work work, String dropped, String dependent, boolean cascade) {
        if (!cascade) {
            throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("cannot drop " + dropped + " because " + dependent
                    + " depends on it; use DROP ... CASCADE to drop that too");
        }
        work.notice("drop cascades to " + dependent);
    }

    void drop(SchemaStatement.Drop drop) {
        List<String> names = drop.names().stream()
                .distinct()
                .filter(name -> exists(drop, name))
                .toList();
        for (String name : names) {
            switch (drop.kind()) {
                case TABLE -> dropTable(name, names, drop.cascade());
                case VIEW -> views.drop(name, names, drop.cascade());
                case INDEX -> dropIndex(name, drop.cascade());
                case SEQUENCE -> sequences.drop(name, drop.cascade());
                case TYPE -> new TypeChanges(work).drop(name, drop.cascade());
            }
        }
    }

    private boolean exists(SchemaStatement.Drop drop, String name) {
        work.lock(name);
        if (drop.kind() == ObjectKind.TABLE && isPartial(name)) {
            return true;
        }
        boolean missing = drop.kind() == ObjectKind.TYPE
                ? work.schema().type(name).isEmpty()
                : drop.kind() == ObjectKind.INDEX && work.kindOf(name).isEmpty();
        if (missing) {
            work.skipOrFail(
                    drop.ifExists(), SqlState.UNDEFINED_OBJECT.error(drop.kind() + " \"" + name + "\" does not exist"));
            return false;
        }
        return drop.kind() == ObjectKind.TYPE || work.requireKind(name, drop.kind(), drop.ifExists());
    }

    /** Whether a listed table has copies, but not all or not alike. */
    private boolean isPartial(String name) {
        try {
            work.definitions().table(name);
            return false;
        } catch (SqlError faulty) {
            return true;
        }
    }

    private void dropTable(String name, List<String> together, boolean cascade) {
        String dropped = "table " + name;
        views.dropAll(views.dependingOn(query -> query.reads(name)), dropped, cascade);
        new DependentExpressions(work)
                .drop(dropped, sql -> sql.usesRelation(name), (table, column) -> together.contains(table), cascade);
        for (ForeignKey key : work.definitions().referencesTo(name)) {
            if (!together.contains(key.table())) {
                constraints.dropDependent(key, dropped, cascade);
            } else if (!key.table().equals(name)) {
                constraints.dropForeignKey(key);
            }
        }
        sequences.dropOwnedBy(name, column -> true, together, cascade);
        work.definitions()
                .holdings()
                .note(Note.Kind.RETIRED, name)
                .ifPresent(layouts -> work.note(Note.Kind.RETIRED, name, Optional.empty()));
        new Copies(work).remove(TableDefinition.of(name, List.of()), copy -> copy.drop(cascade));
    }

    private void dropIndex(String name, boolean cascade) {
        TableDefinition table = work.table(work.tableOfIndex(name).orElseThrow().name());
        IndexDefinition index = Constraints.index(table, name)
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error("index \"" + name + "\" does not exist"));
        if (index.constraint()) {
            throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("cannot drop index " + name
                    + " because the constraint of that name requires it; drop the constraint instead");
        }
        constraints.dropIndex(table.name(), index, cascade);
    }

    void dropColumn(TableDefinition table, Alteration.DropColumn drop) {
        String column = drop.column();
        String name = table.name();
        if (table.column(column).isEmpty()) {
            work.skipOrFail(
                    drop.ifExists(),
                    SqlState.UNDEFINED_COLUMN.error(
                            "column \"" + column + "\" of relation \"" + name + "\" does not exist"));
            return;
        }
        Renames.requireNotPlacingRows(work, table, column);
        String dropped = "column " + column + " of table " + name;
        for (ColumnDefinition other : table.columns()) {
            if (other.generation() == TableColumn.Generation.STORED
                    && StoredSql.expression(other.expression().orElseThrow()).dependsOn(column)) {
                requireCascade(work, dropped, "column " + other.name(), drop.cascade());
                dropColumn(work.table(name), new Alteration.DropColumn(other.name(), false, true));
            }
        }
        views.dropAll(views.needing(work.table(name), column), dropped, drop.cascade());
        TableDefinition current = work.table(name);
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
        TableDefinition bare = work.table(name);
        TableDefinition after = bare.withColumns(
                Constraints.without(bare.columns(), each -> each.name().equals(column)));
        views.preserve(
                new RelationChange(name, name, each -> Optional.of(each).filter(kept -> !kept.equals(column))),
                () -> new Copies(work).change(after, copy -> copy.dropColumn(column, drop.cascade())));
    }
}

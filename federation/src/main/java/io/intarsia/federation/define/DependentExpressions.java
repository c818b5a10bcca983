package io.intarsia.federation.define;

import io.intarsia.federation.catalog.SchemaDefinitions.DefinedView;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** The defaults, generated columns, checks, indexes and views whose SQL names a type, or a relation by a constant. */
final class DependentExpressions {
    private final DdlContext context;

    DependentExpressions(DdlContext context) {
        this.context = context;
    }

    /** Follows the new name of a sequence, table or view. A site's own expressions have followed it by themselves. */
    void renameRelation(SchemaTableName name, SchemaTableName newName) {
        for (SchemaTableName table : tables(sql -> sql.usesRelation(name))) {
            new CopyDdlRunner(context)
                    .redefine(context.table(table).withExpressions(sql -> sql.withRelationRenamed(name, newName)));
        }
        for (DefinedView view : views(sql -> sql.usesRelation(name))) {
            new ViewChanges(context)
                    .save(new DefinedView(
                            view.shape(), StoredSql.query(view.query()).withRelationRenamed(name, newName)));
        }
    }

    /**
     * Drops what needs an object that is being dropped, if the statement says CASCADE.
     *
     * @param going whether a table's column, or with no column the table itself, is being dropped anyway
     */
    void drop(
            String dropped,
            Predicate<StoredSql> uses,
            BiPredicate<SchemaTableName, Optional<String>> going,
            boolean cascade) {
        ViewChanges views = new ViewChanges(context);
        List<SchemaTableName> direct = views(uses).stream()
                .map(view -> view.shape().name())
                .filter(view -> !going.test(view, Optional.empty()))
                .toList();
        views.dropAll(views.withDependents(direct), dropped, cascade);
        for (SchemaTableName name : tables(uses)) {
            if (!going.test(name, Optional.empty())) {
                dropConstraints(context.table(name), dropped, uses, cascade);
                context.table(name).columns().stream()
                        .filter(column -> column.expression()
                                .map(StoredSql::expression)
                                .filter(uses)
                                .isPresent())
                        .filter(column -> !going.test(name, Optional.of(column.name())))
                        .forEach(column -> dropExpression(context.table(name), column, dropped, cascade));
            }
        }
    }

    private void dropConstraints(TableDefinition table, String dropped, Predicate<StoredSql> uses, boolean cascade) {
        ConstraintChanges constraints = new ConstraintChanges(context);
        for (CheckDefinition check : table.checks()) {
            if (uses.test(StoredSql.expression(check.condition()))) {
                DropCommand.requireCascade(
                        context, dropped, "constraint " + check.name() + " on table " + table.name(), cascade);
                constraints.dropCheck(table.name(), check);
            }
        }
        for (IndexDefinition index : table.indexes()) {
            if (StoredSql.expressions(index).anyMatch(uses)) {
                DropCommand.requireCascade(context, dropped, "index " + index.name(), cascade);
                constraints.dropIndex(table.name(), index, cascade);
            }
        }
    }

    private void dropExpression(TableDefinition table, ColumnDefinition column, String dropped, boolean cascade) {
        DropCommand.requireCascade(
                context,
                dropped,
                "column " + column.name() + " of table " + table.name(),
                cascade && !column.identity());
        if (column.generation() == TableColumn.Generation.STORED) {
            new DropCommand(context).dropColumn(table, new Alteration.DropColumn(column.name(), true, true));
        } else {
            new AlterTableCommand(context).refill(table, column.filledBy(column.generation(), Optional.empty()));
        }
    }

    private List<SchemaTableName> tables(Predicate<StoredSql> uses) {
        return context.definitions().tables().stream()
                .filter(table ->
                        !table.view() && table.definition().expressions().anyMatch(uses))
                .map(table -> table.definition().name())
                .toList();
    }

    private List<DefinedView> views(Predicate<StoredSql> uses) {
        return context.definitions().views().stream()
                .filter(view -> uses.test(StoredSql.query(view.query())))
                .toList();
    }
}

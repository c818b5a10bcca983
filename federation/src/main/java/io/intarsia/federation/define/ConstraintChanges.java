package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Adds and drops the constraints and indexes of tables that exist. */
final class ConstraintChanges {
    private final DdlContext context;
    private final TableElementBinder additions;
    private final CopyDdlRunner copies;

    ConstraintChanges(DdlContext context) {
        this.context = context;
        this.additions = new TableElementBinder(context);
        this.copies = new CopyDdlRunner(context);
    }

    void createIndex(SchemaStatement.CreateIndex create) {
        TableDefinition table = context.table(create.table());
        if (create.index().name().isEmpty()
                || context.claim(table.name().sibling(create.index().name()), create.ifNotExists())) {
            addIndex(context.table(table.name()), create.index());
        }
    }

    void addIndex(TableDefinition table, IndexDefinition written) {
        IndexDefinition index = additions.index(table, written);
        ExistingRowValidator data = new ExistingRowValidator(context, table.name());
        if (index.unique() && (index.simple() || !context.definitions().sitesEnforceAnyKey(table.name()))) {
            data.requireUnique(index);
        }
        TableDefinition after = TableElementBinder.with(table, index);
        List<String> tightened = after.keyColumns().stream()
                .filter(column -> table.existingColumn(column).nullable())
                .toList();
        tightened.forEach(data::requireNoNulls);
        copies.change(after, copy -> {
            tightened.forEach(column -> copy.setNullable(column, false));
            copy.addIndex(index);
        });
    }

    void addCheck(TableDefinition table, Alteration.AddCheck added) {
        CheckDefinition check = additions.check(table, added.check());
        if (added.validate()) {
            new ExistingRowValidator(context, table.name()).require(check);
        }
        copies.change(
                table.withChecks(TableElementBinder.plus(table.checks(), check)),
                copy -> copy.addCheck(check, added.validate()));
    }

    void addForeignKey(TableDefinition table, Alteration.AddForeignKey added) {
        ForeignKey key = additions.foreignKey(table, ForeignKey.of(table.name(), added));
        if (added.validate()) {
            new ExistingRowValidator(context, table.name()).require(key);
        }
        copies.change(
                table.withForeignKeys(TableElementBinder.plus(table.foreignKeys(), key)),
                copy -> copy.addForeignKey(key, added.validate()));
        copies.noteReferenced(key);
    }

    void validate(TableDefinition table, String name) {
        requireConstraint(table, name, false);
        ExistingRowValidator data = new ExistingRowValidator(context, table.name());
        check(table, name).ifPresent(data::require);
        foreignKey(table, name).ifPresent(data::require);
    }

    void drop(TableDefinition table, Alteration.DropConstraint drop) {
        if (requireConstraint(table, drop.name(), drop.ifExists())) {
            check(table, drop.name()).ifPresent(check -> dropCheck(table.name(), check));
            foreignKey(table, drop.name()).ifPresent(this::dropForeignKey);
            index(table, drop.name())
                    .filter(IndexDefinition::constraint)
                    .ifPresent(key -> dropIndex(table.name(), key, drop.cascade()));
        }
    }

    void dropCheck(SchemaTableName name, CheckDefinition check) {
        TableDefinition table = context.table(name);
        copies.change(
                table.withChecks(without(table.checks(), check::equals)),
                copy -> copy.place.check(check).ifPresent(own -> copy.dropConstraint(own.name())));
    }

    void dropForeignKey(ForeignKey key) {
        TableDefinition table = context.table(key.table());
        copies.change(
                table.withForeignKeys(
                        without(table.foreignKeys(), other -> other.name().equals(key.name()))),
                copy -> copy.place.foreignKey(key).ifPresent(own -> copy.dropConstraint(own.name())));
    }

    void dropIndex(SchemaTableName name, IndexDefinition index, boolean cascade) {
        List<IndexDefinition> rest = without(context.table(name).indexes(), index::equals);
        for (ForeignKey key : context.definitions().referencesTo(name)) {
            if (index.supports(key.referencedColumns())
                    && rest.stream().noneMatch(other -> other.supports(key.referencedColumns()))) {
                dropDependent(key, "\"" + index.name() + "\"", cascade);
            }
        }
        if (index.kind() == IndexDefinition.Kind.PRIMARY_KEY) {
            ViewChanges views = new ViewChanges(context);
            views.dropAll(
                    views.dependingOn(query -> query.needsPrimaryKey(name)), "constraint " + index.name(), cascade);
        }
        copies.change(context.table(name).withIndexes(rest), copy -> copy.dropIndex(index));
    }

    /** Drops a foreign key that needs something which is being dropped, if the statement says CASCADE. */
    void dropDependent(ForeignKey key, String dropped, boolean cascade) {
        DropCommand.requireCascade(context, dropped, "constraint " + key.name() + " on table " + key.table(), cascade);
        dropForeignKey(key);
    }

    void rename(TableDefinition table, String name, String newName) {
        requireConstraint(table, name, false);
        TableElementBinder.freeConstraint(table, newName);
        index(table, name).filter(IndexDefinition::constraint).ifPresent(key -> renameIndex(table, key, newName));
        check(table, name)
                .ifPresent(check -> copies.change(
                        table.withChecks(TableElementBinder.plus(
                                without(table.checks(), check::equals),
                                new CheckDefinition(newName, check.condition()))),
                        copy -> copy.place
                                .check(check)
                                .ifPresent(own -> copy.renameObject(own.name(), newName, true))));
        foreignKey(table, name)
                .ifPresent(key -> copies.change(
                        table.withForeignKeys(
                                TableElementBinder.plus(without(table.foreignKeys(), key::equals), key.named(newName))),
                        copy -> copy.place
                                .foreignKey(key)
                                .ifPresent(own -> copy.renameObject(own.name(), newName, true))));
    }

    void renameIndex(TableDefinition table, IndexDefinition index, String newName) {
        context.claim(table.name().sibling(newName), false);
        List<IndexDefinition> renamed = table.indexes().stream()
                .map(each -> each.equals(index) ? each.named(newName) : each)
                .toList();
        copies.change(table.withIndexes(renamed), copy -> copy.renameIndex(index, newName));
    }

    private boolean requireConstraint(TableDefinition table, String name, boolean skipIfMissing) {
        if (!table.hasConstraint(name)) {
            context.skipOrFail(
                    skipIfMissing,
                    SqlState.UNDEFINED_OBJECT.error(
                            "constraint \"" + name + "\" of relation \"" + table.name() + "\" does not exist"));
        }
        return table.hasConstraint(name);
    }

    static Optional<IndexDefinition> index(TableDefinition table, String name) {
        return table.indexes().stream()
                .filter(index -> index.name().equals(name))
                .findFirst();
    }

    private static Optional<CheckDefinition> check(TableDefinition table, String name) {
        return table.checks().stream()
                .filter(check -> check.name().equals(name))
                .findFirst();
    }

    private static Optional<ForeignKey> foreignKey(TableDefinition table, String name) {
        return table.foreignKeys().stream()
                .filter(key -> key.name().equals(name))
                .findFirst();
    }

    static <T> List<T> without(List<T> list, Predicate<T> unwanted) {
        return list.stream().filter(unwanted.negate()).toList();
    }
}

package io.intarsia.federation.define;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.definition.ViewRewrite.RelationChange;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** ALTER TABLE. Each action is checked and applied before the next, on the definition that the last one left. */
final class AlterTableCommand {
    private final DdlContext context;
    private final TableElementBinder additions;
    private final ConstraintChanges constraints;
    private final CopyDdlRunner copies;

    AlterTableCommand(DdlContext context) {
        this.context = context;
        this.additions = new TableElementBinder(context);
        this.constraints = new ConstraintChanges(context);
        this.copies = new CopyDdlRunner(context);
    }

    void alter(SchemaStatement.AlterTable alter) {
        if (context.tableIfExists(alter.name(), alter.ifExists()).isPresent()) {
            requireOldValues(alter.alterations());
            alter.alterations().stream()
                    .sorted(Comparator.comparingInt(AlterTableCommand::pass))
                    .forEach(alteration -> apply(context.table(alter.name()), alteration));
        }
    }

    /** PostgreSQL computes every USING from the row as it was, while here one change of type follows the other. */
    private static void requireOldValues(List<Alteration> alterations) {
        Set<String> changed = new HashSet<>();
        for (Alteration alteration : alterations) {
            if (alteration instanceof Alteration.SetType change) {
                Set<String> read = change.using()
                        .map(text -> StoredSql.expression(text).columns())
                        .orElse(Set.of());
                if (!Collections.disjoint(read, changed) || !changed.add(change.column())) {
                    throw SqlState.FEATURE_NOT_SUPPORTED.error(
                            "the new type of column \"" + change.column()
                                    + "\" depends on a column whose type the statement changes first; reorder the changes, or go by way of a new column");
                }
            }
        }
    }

    /** PostgreSQL drops first and adds constraints last, in whatever order the actions are written. */
    private static int pass(Alteration alteration) {
        if (alteration instanceof Alteration.DropColumn
                || alteration instanceof Alteration.DropConstraint
                || (alteration instanceof Alteration.SetDefault value
                        && value.expression().isEmpty())) {
            return 0;
        } else if (alteration instanceof Alteration.SetType || alteration instanceof Alteration.AddColumn) {
            return 1;
        }
        return alteration instanceof Alteration.AddForeignKey || alteration instanceof Alteration.ValidateConstraint
                ? 3
                : 2;
    }

    private void apply(TableDefinition table, Alteration alteration) {
        if (alteration instanceof Alteration.AddColumn added) {
            addColumn(table, added);
        } else if (alteration instanceof Alteration.DropColumn drop) {
            new DropCommand(context).dropColumn(table, drop);
        } else if (alteration instanceof Alteration.RenameColumn rename) {
            new RenameCommand(context).renameColumn(table, rename.column(), rename.newName());
        } else if (alteration instanceof Alteration.SetType change) {
            new ColumnTypeChange(context, table, change).apply();
        } else if (alteration instanceof Alteration.SetDefault change) {
            setDefault(table, table.existingColumn(change.column()), change.expression());
        } else if (alteration instanceof Alteration.SetNullable change) {
            setNullable(table, table.existingColumn(change.column()), change.nullable());
        } else if (alteration instanceof Alteration.AddIdentity identity) {
            addIdentity(table, identity);
        } else if (alteration instanceof Alteration.SetIdentity identity) {
            setIdentity(table, identity);
        } else if (alteration instanceof Alteration.DropIdentity drop) {
            dropIdentity(table, drop);
        } else if (alteration instanceof Alteration.ValidateConstraint validate) {
            constraints.validate(table, validate.name());
        } else if (alteration instanceof Alteration.DropConstraint drop) {
            constraints.drop(table, drop);
        } else if (alteration instanceof Alteration.RenameConstraint rename) {
            constraints.rename(table, rename.name(), rename.newName());
        } else {
            constrain(table, alteration);
        }
    }

    private void constrain(TableDefinition table, Alteration alteration) {
        if (alteration instanceof Alteration.AddIndex added) {
            constraints.addIndex(table, added.index());
        } else if (alteration instanceof Alteration.AddCheck added) {
            constraints.addCheck(table, added);
        } else if (alteration instanceof Alteration.AddForeignKey added) {
            constraints.addForeignKey(table, added);
        }
    }

    private void addColumn(TableDefinition table, Alteration.AddColumn added) {
        if (added.ifNotExists() && table.column(added.column()).isPresent()) {
            context.notice(
                    "column \"" + added.column() + "\" of relation \"" + table.name() + "\" already exists, skipping");
            return;
        }
        ColumnDefinition column = additions.checked(table, additions.column(table, added));
        TableDefinition after = table.withColumns(TableElementBinder.plus(table.columns(), column));
        Optional<Expression> fill = additions.fill(after, column);
        boolean varies = column.generation() == Generation.STORED
                || fill.filter(Expressions::isVolatile).isPresent();
        boolean hasRows = copies.lockAndFindRows(table.name());
        new ViewChanges(context).preserve(RelationChange.extension(table.name()), () -> {
            if (varies && hasRows) {
                addAndFill(after, column);
            } else {
                Optional<String> value = varies ? Optional.empty() : valueOf(column);
                if (value.isEmpty() && hasRows && !column.nullable()) {
                    throw ConstraintViolations.nullRows(table.name().name(), column.name())
                            .with(ErrorField.SCHEMA, table.name().schema());
                }
                copies.change(after, copy -> copy.addColumn(column, value));
            }
        });
        added.clauses().forEach(clause -> constrain(context.table(table.name()), clause));
    }

    /** The default as text. It is computed here once, so that all copies get the same. */
    private Optional<String> valueOf(ColumnDefinition column) {
        SqlType loose = column.type().withoutModifiers();
        return column.expression()
                .map(text -> context.query("select cast((" + text + "\n) as " + Types.sql(loose) + ")")
                        .get(0)[0])
                .map(value -> Types.isOpaque(loose)
                        ? value
                        : Casts.cast(value, loose, column.type(), false, Clock.systemUTC()))
                .map(value -> TextForms.format(value, column.type(), ZoneOffset.UTC));
    }

    private void addAndFill(TableDefinition after, ColumnDefinition column) {
        ColumnDefinition bare = ColumnDefinition.of(column.name(), column.type());
        copies.change(after.with(bare), copy -> copy.addColumn(bare, Optional.empty()));
        context.update("update " + SqlText.quote(after.name().name()) + " set " + SqlText.quote(column.name()) + " = ("
                + column.expression().orElseThrow() + "\n)");
        if (!column.nullable()) {
            new ExistingRowValidator(context, after.name()).requireNoNulls(column.name());
        }
        copies.change(after, copy -> {
            copy.setDefault(column);
            copy.setNullable(column.name(), column.nullable());
        });
    }

    private void setDefault(TableDefinition table, ColumnDefinition column, Optional<String> expression) {
        if (column.generation() != Generation.NONE) {
            throw SqlState.SYNTAX_ERROR.error(
                    describe(table, column) + " is " + (column.identity() ? "an identity" : "a generated") + " column");
        }
        refill(table, additions.checked(table, column.filledBy(Generation.NONE, expression)));
    }

    void refill(TableDefinition table, ColumnDefinition changed) {
        copies.change(table.with(changed), copy -> copy.setDefault(changed));
    }

    private void setNullable(TableDefinition table, ColumnDefinition column, boolean nullable) {
        if (nullable && table.keyColumns().contains(column.name())) {
            throw SqlState.INVALID_TABLE_DEFINITION.error(describe(table, column) + " is in a primary key");
        } else if (nullable && column.identity()) {
            throw SqlState.SYNTAX_ERROR.error(describe(table, column) + " is an identity column");
        } else if (!nullable && column.nullable()) {
            new ExistingRowValidator(context, table.name()).requireNoNulls(column.name());
        }
        copies.change(table.with(column.withNullable(nullable)), copy -> copy.setNullable(column.name(), nullable));
    }

    private void addIdentity(TableDefinition table, Alteration.AddIdentity identity) {
        ColumnDefinition column = table.existingColumn(identity.column());
        if (column.nullable() || column.expression().isPresent()) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                    describe(table, column) + " must be NOT NULL and have no default before an identity can be added");
        }
        refill(table, additions.drawing(table, column, Generation.identity(identity.always()), identity.clauses()));
    }

    private void setIdentity(TableDefinition table, Alteration.SetIdentity identity) {
        ColumnDefinition column = table.existingColumn(identity.column());
        if (!column.identity()) {
            throw notAnIdentity(table, column);
        }
        identity.always()
                .map(Generation::identity)
                .ifPresent(generation -> refill(table, column.filledBy(generation, column.expression())));
        new SequenceChanges(context).change(column.sequence().orElseThrow(), identity.clauses());
    }

    private void dropIdentity(TableDefinition table, Alteration.DropIdentity drop) {
        ColumnDefinition column = table.existingColumn(drop.column());
        if (column.identity()) {
            new SequenceChanges(context).forgetOwnedBy(table.name(), column.name()::equals);
            refill(table, column.filledBy(Generation.NONE, Optional.empty()));
        } else {
            context.skipOrFail(drop.ifExists(), notAnIdentity(table, column));
        }
    }

    private static SqlError notAnIdentity(TableDefinition table, ColumnDefinition column) {
        return SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(describe(table, column) + " is not an identity column");
    }

    private static String describe(TableDefinition table, ColumnDefinition column) {
        return "column \"" + column.name() + "\" of relation \"" + table.name() + "\"";
    }
}

package io.intarsia.federation.define;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.LayoutCheck;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** CREATE TABLE. */
final class CreateTableCommand {
    private final DdlContext context;
    private final TableElementBinder additions;

    CreateTableCommand(DdlContext context) {
        this.context = context;
        this.additions = new TableElementBinder(context);
    }

    void create(SchemaStatement.CreateTable create) {
        if (!claim(create.name(), create.ifNotExists())) {
            return;
        }
        TableDefinition table = TableDefinition.of(create.name(), List.of());
        List<Alteration> constraints = new ArrayList<>();
        for (Alteration element : create.elements()) {
            if (element instanceof Alteration.AddColumn added) {
                table = table.withColumns(TableElementBinder.plus(table.columns(), additions.column(table, added)));
                constraints.addAll(added.clauses());
            } else if (element instanceof Alteration.Like like) {
                table = like(table, like, constraints);
            } else {
                constraints.add(element);
            }
        }
        for (ColumnDefinition column : table.columns()) {
            table = table.with(additions.checked(table, column));
        }
        createCopies(constrained(table, constraints));
    }

    long createAs(SchemaStatement.CreateTableAs create) {
        List<ColumnDefinition> columns = ViewChanges.columns(context.schema(), create.query(), create.columns());
        if (!claim(create.name(), create.ifNotExists())) {
            return 0;
        }
        createCopies(TableDefinition.of(create.name(), columns));
        return create.withData()
                ? context.update("insert into " + SqlText.quote(create.name().name()) + " select * from ("
                        + create.query() + "\n) as source")
                : 0;
    }

    /** Copies that exist while others do not are replaced, provided that they hold nothing. */
    private boolean claim(SchemaTableName name, boolean ifNotExists) {
        if (!context.claim(name, ifNotExists)) {
            return false;
        }
        if (context.schema()
                .type(name.name())
                .filter(type -> type.kind() == SqlType.Kind.ENUM)
                .isPresent()) {
            throw SqlState.DUPLICATE_OBJECT.error("type \"" + name + "\" already exists");
        }
        List<PhysicalTable> places = context.definitions().places(name);
        List<PhysicalTable> existing =
                places.stream().filter(place -> place.stored().isPresent()).toList();
        boolean droppedHere = context.definitions().catalogState().isUnsettled(name);
        if (!droppedHere
                && !existing.isEmpty()
                && (existing.size() == places.size() || new CopyDdlRunner(context).hasRows(existing))) {
            throw SqlState.DUPLICATE_TABLE.error(
                    "relation \"" + name + "\" already exists, at least in part: " + existing);
        }
        List<PhysicalTable> autoCommitted = existing.stream()
                .filter(place -> !place.connector().ddl().isTransactional())
                .toList();
        if (droppedHere && new CopyDdlRunner(context).hasRows(autoCommitted)) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error(
                    autoCommitted.get(0)
                            + " cannot be created again by the transaction that dropped it with its rows, because its site could not undo that; commit first");
        }
        return true;
    }

    private TableDefinition like(TableDefinition table, Alteration.Like like, List<Alteration> constraints) {
        TableDefinition source = context.definitions()
                .view(like.table())
                .map(SchemaDefinitions.DefinedView::shape)
                .orElseGet(() -> context.table(like.table()));
        TableDefinition result = table;
        for (ColumnDefinition model : source.columns()) {
            TableElementBinder.requireFreeColumn(result, model.name());
            boolean filled = like.including()
                    .contains(
                            model.identity()
                                    ? "identity"
                                    : model.generation() == Generation.STORED ? "generated" : "defaults");
            ColumnDefinition column = filled ? model : model.filledBy(Generation.NONE, Optional.empty());
            if (column.identity()) {
                column = additions.drawing(table, column, column.generation(), SequenceClauses.NONE);
            }
            result = result.withColumns(TableElementBinder.plus(
                    result.columns(),
                    column.withComment(
                            model.comment().filter(any -> like.including().contains("comments")))));
        }
        if (like.including().contains("constraints")) {
            source.checks().forEach(check -> constraints.add(new Alteration.AddCheck(check, true)));
        }
        if (like.including().contains("indexes")) {
            source.indexes().forEach(index -> constraints.add(new Alteration.AddIndex(index.named(""))));
        }
        return result;
    }

    /** Keys come before foreign keys, which may refer to them. Like PostgreSQL, this merges keys on the same columns. */
    private TableDefinition constrained(TableDefinition bare, List<Alteration> constraints) {
        TableDefinition table = bare;
        List<IndexDefinition> indexes = only(Alteration.AddIndex.class, constraints).stream()
                .map(Alteration.AddIndex::index)
                .sorted(Comparator.comparing(index -> index.kind() != IndexDefinition.Kind.PRIMARY_KEY))
                .toList();
        for (Alteration.AddCheck added : only(Alteration.AddCheck.class, constraints)) {
            table = table.withChecks(TableElementBinder.plus(table.checks(), additions.check(table, added.check())));
        }
        for (IndexDefinition index : indexes) {
            boolean repeated = index.kind() == IndexDefinition.Kind.UNIQUE_CONSTRAINT
                    && index.name().isEmpty()
                    && table.indexes().stream()
                            .anyMatch(earlier ->
                                    earlier.constraint() && earlier.items().equals(index.items()));
            table = repeated ? table : TableElementBinder.with(table, additions.index(table, index));
        }
        for (Alteration.AddForeignKey added : only(Alteration.AddForeignKey.class, constraints)) {
            table = table.withForeignKeys(TableElementBinder.plus(
                    table.foreignKeys(), additions.foreignKey(table, ForeignKey.of(table.name(), added))));
        }
        return table;
    }

    private static <T> List<T> only(Class<T> kind, List<Alteration> alterations) {
        return alterations.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private void createCopies(TableDefinition table) {
        TableLayout layout = context.definitions().locations().table(table.name());
        LayoutCheck.requireComplete(layout, table);
        layout.fragments().stream()
                .flatMap(fragment -> fragment.columns().stream())
                .distinct()
                .filter(column -> table.column(column).isEmpty())
                .forEach(column -> context.notice("the file places a column \"" + column + "\" that table \""
                        + table.name() + "\" does not have yet"));
        CopyDdlRunner copies = new CopyDdlRunner(context);
        copies.change(table, CopyDdlBuilder::create);
        table.foreignKeys().forEach(copies::noteReferenced);
    }
}

package io.intarsia.federation.write;

import io.intarsia.error.SqlState;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.ForeignKeyReference;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table, or the fragment of it, that a write names, and what the write returns. It is thread-safe. */
final class CompiledWriteTarget {
    private final Write write;
    private final WritableTable table;
    private final List<TableColumn> assigned;
    private final List<Column> sourceColumns;
    private final @Nullable SuppliedRowsQuery returning;
    private final boolean sharesTable;
    private final boolean readsOldRows;
    private final Optional<ReadBackRequirement> readBack;

    /** Refuses a write that would leave the table's copies or slices unequal. */
    CompiledWriteTarget(Write write, boolean sharesTable, WriteCompileContext compilation) {
        this.write = write;
        this.sharesTable = sharesTable;
        this.table = compilation.tables().get(write.target().table());
        this.readBack = ReadBackRequirement.of(write, table);
        this.assigned = actions()
                .filter(action -> action.effect() == Write.Effect.UPDATE)
                .flatMap(action -> action.values().keySet().stream())
                .distinct()
                .toList();
        Set<Column> read = new HashSet<>(Expressions.columns(write.condition()));
        write.returning().values().forEach(value -> read.addAll(Expressions.columns(value)));
        for (Write.Action action : write.actions()) {
            read.addAll(Expressions.columns(action.condition()));
            action.values().values().forEach(value -> read.addAll(Expressions.columns(value)));
        }
        this.readsOldRows = !Collections.disjoint(read, write.target().outputs().keySet())
                || !Collections.disjoint(read, write.written().keySet());
        this.sourceColumns = write.kind() == Write.Kind.INSERT
                ? List.of()
                : write.source().columns().stream()
                        .filter(read::contains)
                        .distinct()
                        .toList();
        this.returning = write.returning().isEmpty()
                ? null
                : new SuppliedRowsQuery(
                        "written",
                        Stream.of(rowOf(write.written()), sourceColumns, List.of(Write.ACTION))
                                .flatMap(List::stream)
                                .toList(),
                        rows -> new Relation.Project(rows, write.returning()),
                        compilation);
        named().ifPresent(this::checkNamed);
        operations().forEach(operation -> table.restrictions().checkStatement(operation, assigned));
    }

    Stream<RelationOperation> operations() {
        return RelationOperation.ON_ROWS.stream().filter(operation -> has(Write.Effect.valueOf(operation.name())));
    }

    /** To be called for the operations for which the sites will get no statement. */
    void checkIdle(Predicate<RelationOperation> idle) {
        operations()
                .filter(idle)
                .forEach(operation -> table.restrictions()
                        .check(
                                Occasion.NO_ROW,
                                operation,
                                operation == RelationOperation.UPDATE
                                        ? assigned
                                        : table.columns().columns()));
    }

    private void checkNamed(Fragment fragment) {
        if (write.target().site().isPresent() && fragment.copies().size() > 1) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("a write to one copy of fragment \"" + fragment.name()
                    + "\" would make it differ from the others at " + fragment.sites()
                    + "; name the fragment without a site, which writes them all");
        }
        boolean changesRows = has(Write.Effect.INSERT)
                || has(Write.Effect.DELETE)
                || table.identity().meets(assigned);
        if (changesRows && fragment.columns().size() < table.columns().columns().size()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error(
                    "fragment \"" + fragment.name() + "\" has only some columns of table \"" + table.name()
                            + "\", so its rows can be updated but not inserted, deleted or given another key; name the table instead");
        }
    }

    private Stream<Write.Action> actions() {
        return Stream.concat(write.actions().stream(), write.onConflict().map(Write.OnConflict::action).stream());
    }

    boolean has(Write.Effect effect) {
        return actions().anyMatch(action -> action.effect() == effect);
    }

    Write write() {
        return write;
    }

    WritableTable table() {
        return table;
    }

    Optional<Fragment> named() {
        return write.target().fragment();
    }

    List<Fragment> fragments() {
        return named().map(List::of).orElse(table.definition().fragments());
    }

    /** The target as a scan of one of its fragments. */
    LeafRelation.Scan scanOf(Fragment fragment) {
        return new LeafRelation.Scan(
                table.definition(),
                Optional.of(fragment),
                Optional.empty(),
                write.target().outputs());
    }

    /** The columns that its updates set. */
    List<TableColumn> assigned() {
        return assigned;
    }

    /** The columns of the source that an UPDATE, DELETE or MERGE reads. */
    List<Column> sourceColumns() {
        return sourceColumns;
    }

    /** Whether it reads any column of its table, for which PostgreSQL applies the policies of SELECT too. */
    boolean readsOldRows() {
        return readsOldRows;
    }

    boolean returnsSource() {
        return write.returning().values().stream()
                .anyMatch(value -> !Collections.disjoint(Expressions.columns(value), sourceColumns));
    }

    /** Whether another write of the statement has the same table. */
    boolean sharesTable() {
        return sharesTable;
    }

    /** What the write must learn from the sites, if anything. */
    Optional<ReadBackRequirement> readBack() {
        return readBack;
    }

    Optional<SuppliedRowsQuery> returning() {
        return Optional.ofNullable(returning);
    }

    /** A column for each slot of the table's rows: the given one, or else one that nothing reads. */
    List<Column> rowOf(Map<Column, TableColumn> columns) {
        Column[] row = table.columns().columns().stream()
                .map(column -> column.value().twin())
                .toArray(Column[]::new);
        columns.forEach((column, source) -> row[source.position()] = column);
        return List.of(row);
    }

    /** For EXPLAIN, as in {@code Update account}. */
    String title() {
        String kind = write.kind().name();
        return kind.charAt(0) + kind.substring(1).toLowerCase(Locale.ROOT) + " "
                + named().map(Fragment::name).orElse(table.name().name());
    }

    /** For EXPLAIN: where rows may be written, and what the driver enforces. */
    String summary(List<Fragment> reached) {
        StringJoiner text = new StringJoiner("; ");
        text.add(title() + " in "
                + reached.stream()
                        .map(fragment -> fragment.name() + "@" + String.join("+", fragment.sites()))
                        .collect(Collectors.joining(", ")));
        boolean inserts = has(Write.Effect.INSERT);
        boolean mayMove = table.definition().fragments().size() > 1
                && table.routing().columns().meets(assigned);
        if (mayMove) {
            text.add("rows may move");
        }
        table.spreadKeys().stream()
                .filter(key -> inserts || new ColumnList(key.columns()).meets(assigned))
                .forEach(key -> text.add("checks \"" + key.name() + "\""));
        Stream.concat(
                        table.outgoing().stream()
                                .filter(reference ->
                                        inserts || reference.columns().meets(assigned)),
                        table.incoming().stream()
                                .filter(reference -> has(Write.Effect.DELETE)
                                        || reference.referenced().meets(assigned)
                                        || (mayMove && reference.derives())))
                .filter(reference -> !reference.enforcedBySites() || reference.derives())
                .map(ForeignKeyReference::name)
                .distinct()
                .forEach(name -> text.add("keeps \"" + name + "\""));
        return text.toString();
    }
}

package io.intarsia.federation.write.table;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows that the sites' triggers may change or skip, and learns from the sites what they have stored. It refuses a
 * change that undoes what the driver has placed or checked, and one in which two copies differ.
 */
public final class ReadBackWriter {
    /**
     * What a statement wants to learn.
     *
     * @param returned the columns that RETURNING reads
     * @param omitted those that an INSERT leaves to the site's defaults
     * @param sink takes each row as it was stored, with values in the returned columns
     */
    public record Demand(
            List<TableColumn> returned,
            List<TableColumn> omitted,
            BiConsumer<@Nullable Object[], RelationOperation> sink) {
        public static final Demand NONE = new Demand(List.of(), List.of(), (row, operation) -> {});
    }

    private final WritableTable table;
    private final Demand demand;
    private final StatementExecution execution;
    private final RowWriter writer;

    public ReadBackWriter(WritableTable table, Demand demand, StatementExecution execution) {
        this.table = table;
        this.demand = demand;
        this.execution = execution;
        this.writer = new RowWriter(table, execution);
    }

    /** Inserts rows that lie in the same fragments. */
    public void insert(List<StoredRow> rows) {
        List<Fragment> fragments = rows.get(0).distinctFragments();
        int size = fragments.stream()
                .flatMap(fragment -> table.copies(fragment).stream())
                .mapToInt(writer::mostRowsInStatement)
                .min()
                .orElseThrow();

        for (List<StoredRow> piece : RowChunks.split(rows, size)) {
            List<@Nullable Object[]> values =
                    piece.stream().map(StoredRow::values).toList();
            write(RelationOperation.INSERT, fragments, values, copy -> copy.insertion(demand.omitted(), values));
        }
    }

    public void update(StoredRow before, StoredRow after, List<TableColumn> assigned) {
        RowWriter.Replacement replacement = new RowWriter.Replacement(before.values(), after.values());
        List<Fragment> fragments = after.distinctFragments().stream()
                .filter(fragment ->
                        !table.copies(fragment).get(0).writable(assigned).isEmpty())
                .toList();
        write(
                RelationOperation.UPDATE,
                fragments,
                Collections.singletonList(after.values()),
                copy -> writer.updates(copy, copy.writable(assigned), List.of(replacement))
                        .get(0));
    }

    private void write(
            RelationOperation operation,
            List<Fragment> fragments,
            List<@Nullable Object[]> sent,
            Function<CopyStatements, SiteRequest> statement) {
        WriteFootprints.touch(execution, fragments, true);
        ColumnList guarded = table.triggers().guarded(operation);
        ColumnList compared = table.triggers().compared(operation);
        ColumnList wanted = guarded.plus(compared.columns()).plus(demand.returned());
        boolean maySkip = operation == RelationOperation.INSERT
                && fragments.size() == 1
                && !table.isSearched()
                && guarded.columns().isEmpty();
        List<@Nullable Object[]> stored = sent.stream().map(row -> row.clone()).toList();
        for (Fragment fragment : fragments) {
            List<TableColumn> held = wanted.within(fragment.columns()).columns();
            List<CopyStatements> copies = table.copies(fragment);
            List<@Nullable Object[]> first = send(operation, copies.get(0), statement, held, stored);
            if (first.size() < sent.size() && !maySkip) {
                table.restrictions().check(Occasion.SKIPPED_ROW, operation);
                throw writer.copiesDiffer(copies.get(0).site());
            }
            for (CopyStatements later : copies.subList(1, copies.size())) {
                // An UPDATE's row may be there only once the transaction that wrote it last has committed here too.
                if (operation == RelationOperation.UPDATE) {
                    writer.awaitCommits(later.site());
                }
                if (!agree(compared, first, send(operation, later, statement, held, stored))) {
                    table.restrictions().check(Occasion.DIVERGED_COPIES, operation);
                    table.restrictions().check(Occasion.SKIPPED_ROW, operation);
                    throw writer.copiesDiffer(later.site());
                }
            }
            stored = first;
        }
        if (!guarded.columns().isEmpty() && !agree(guarded, sent, stored)) {
            table.restrictions().check(Occasion.ALTERED_ROW, operation);
        }
        stored.forEach(row -> demand.sink().accept(row, operation));
    }

    /** The rows that a copy has kept: those known so far, with its values in the wanted columns. */
    private List<@Nullable Object[]> send(
            RelationOperation operation,
            CopyStatements copy,
            Function<CopyStatements, SiteRequest> statement,
            List<TableColumn> wanted,
            List<@Nullable Object[]> known) {
        execution.checkCancelled();
        writer.countStatements(operation, 1);
        SiteRequest request = statement.apply(copy);
        if (wanted.isEmpty()) {
            long count = execution.client().update(request.sql(), request.values(), StatementIntent.WRITE);
            return known.subList(0, (int) Math.min(count, known.size()));
        }
        List<Column> columns = wanted.stream().map(TableColumn::value).toList();
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (var narrow : execution
                .client()
                .query(
                        copy.returning(request.sql(), false, wanted),
                        request.values(),
                        columns,
                        StatementIntent.WRITE)) {
            var row = rows.size() < known.size() ? known.get(rows.size()).clone() : table.newRow();
            for (int index = 0; index < wanted.size(); index++) {
                row[wanted.get(index).position()] = narrow[index];
            }
            rows.add(row);
        }
        return rows;
    }

    private static boolean agree(ColumnList columns, List<@Nullable Object[]> first, List<@Nullable Object[]> second) {
        return first.stream()
                .map(columns::image)
                .toList()
                .equals(second.stream().map(columns::image).toList());
    }
}

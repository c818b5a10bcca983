package io.intarsia.federation.write.change;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowSorter;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.ReadBackWriter;
import io.intarsia.federation.write.table.RowChunks;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Any number of changes to one table that are not yet written. The old rows are locked; the new ones are completed,
 * checked and, unless that takes their owners, placed as they are added.
 */
public final class RowChangeBuffer {
    private final WritableTable table;
    private final List<TableColumn> assigned;
    private final Optional<Fragment> named;
    private final StatementExecution execution;
    private RowBuffer rows;
    private boolean unplaced;
    private boolean inserts;
    private boolean hasOldRows;
    private boolean deletes;
    private boolean updates;
    private boolean moves;
    private Optional<ReadBackWriter.Demand> demand = Optional.empty();

    /**
     * No changes yet.
     *
     * @param assigned the columns that updates may set
     * @param named the fragment in which the new rows must lie, if the statement names one
     */
    public RowChangeBuffer(
            WritableTable table, List<TableColumn> assigned, Optional<Fragment> named, StatementExecution execution) {
        this.table = table;
        this.assigned = assigned;
        this.named = named;
        this.execution = execution;
        this.rows = new RowBuffer(execution.workspace());
    }

    WritableTable table() {
        return table;
    }

    /** The columns that an update writes. */
    List<TableColumn> written() {
        return new ColumnList(assigned).plus(table.rules().generatedColumns()).columns();
    }

    public long size() {
        return rows.size();
    }

    public boolean inserts() {
        return inserts;
    }

    public boolean has(RelationOperation operation) {
        return operation == RelationOperation.INSERT
                ? inserts
                : operation == RelationOperation.UPDATE ? updates : deletes;
    }

    boolean moves() {
        return moves;
    }

    /** Has the rows written so that the statement learns what the sites made of them. */
    public void readBack(ReadBackWriter.Demand wanted) {
        demand = Optional.of(wanted);
    }

    /** What is to be learnt from the sites, if the statement or the driver itself must learn anything. */
    Optional<ReadBackWriter.Demand> demand() {
        return demand.or(() -> Optional.of(ReadBackWriter.Demand.NONE)
                .filter(none -> updates && table.triggers().needReadBack(RelationOperation.UPDATE)));
    }

    /** Whether any row leaves a fragment. */
    boolean hasDepartures() {
        return deletes || moves;
    }

    /** Whether any row comes to a fragment. */
    boolean hasArrivals() {
        return inserts || moves;
    }

    /** Whether an update may change one of the columns. */
    boolean maySet(ColumnList columns) {
        return hasOldRows && columns.meets(written());
    }

    boolean hasOldRows() {
        return hasOldRows;
    }

    /** Fills in the row's generated columns. */
    public void insert(@Nullable Object[] row) {
        table.rules().complete(row, execution);
        add(new RowChange(null, placedAlone(row)));
    }

    /** Fills in the new row's generated columns. */
    public void update(StoredRow before, @Nullable Object[] row) {
        table.rules().complete(row, execution);
        boolean stays = table.routing().columns().identical(before.values(), row);
        add(new RowChange(before, stays ? new StoredRow(row, before.fragments()) : placedAlone(row)));
    }

    public void delete(StoredRow before) {
        add(new RowChange(before, null));
    }

    /** An update of a derived row whose owner goes to these fragments. */
    void follow(StoredRow before, @Nullable Object[] row, List<Fragment> ownerFragments) {
        table.rules().complete(row, execution);
        add(new RowChange(before, table.routing().place(row, ownerFragments, execution)));
    }

    /** An update of a derived row that is to be placed anew, though its values stay. */
    void replace(StoredRow before) {
        add(new RowChange(before, StoredRow.unplaced(before.values())));
    }

    private StoredRow placedAlone(@Nullable Object[] row) {
        return table.derivation().isPresent()
                ? StoredRow.unplaced(row)
                : table.routing().place(row, List.of(), execution);
    }

    private void add(RowChange change) {
        @Nullable Object[] flat = new Object[2 * table.flatWidth()];
        StoredRow before = change.before();
        StoredRow after = change.after();
        if (before != null) {
            table.flatten(before, flat, 0);
        }
        if (after != null) {
            table.restrictions().checkRow(before == null ? null : before.values(), after.values());
            table.routing().confine(after, named);
            table.flatten(after, flat, table.flatWidth());
            unplaced |= !after.isPlaced();
        }
        inserts |= before == null;
        hasOldRows |= before != null;
        deletes |= after == null;
        updates |= before != null && after != null;
        moves |= change.moves();
        rows.add(flat);
    }

    /**
     * These changes with every new row in its place. Their owners stay locked, so they cannot move away.
     *
     * @param orphans takes the changes that are left out because the row has no owner
     */
    RowChangeBuffer placed(Consumer<RowChange> orphans) {
        if (!unplaced) {
            return this;
        }
        RowChangeBuffer placed = new RowChangeBuffer(table, assigned, named, execution);
        placed.demand = demand;
        Predicate<RowChange> lacksPlace =
                change -> change.after() != null && !change.fresh().isPlaced();
        forEachChunk(change -> true, chunk -> {
            Iterator<StoredRow> places = new ForeignKeyChecker(execution)
                    .placeByOwner(
                            table.derivation().orElseThrow(),
                            chunk.stream()
                                    .filter(lacksPlace)
                                    .map(change -> change.fresh().values())
                                    .toList())
                    .iterator();
            for (RowChange change : chunk) {
                RowChange found = lacksPlace.test(change) ? new RowChange(change.before(), places.next()) : change;
                if (lacksPlace.test(found)) {
                    orphans.accept(found);
                } else {
                    placed.add(found);
                }
            }
        });
        return placed;
    }

    /** Hands on the chosen changes in pieces, none of them empty. */
    public void forEachChunk(Predicate<RowChange> chosen, Consumer<List<RowChange>> consumer) {
        RowChunks.forEach(rows, table, chunk -> {
            List<RowChange> changes = new ArrayList<>(chunk.size());
            for (var flat : chunk) {
                RowChange change = new RowChange(table.unflatten(flat, 0), table.unflatten(flat, table.flatWidth()));
                if (chosen.test(change)) {
                    changes.add(change);
                }
            }
            if (!changes.isEmpty()) {
                consumer.accept(changes);
            }
        });
    }

    /** Orders the changes by what their rows had in these columns. */
    void sortByOld(List<TableColumn> columns) {
        RowOrder order = new RowOrder(
                RowOrder.ascending(columns.stream().map(TableColumn::value).toList()),
                table.columns().columns().stream().map(TableColumn::value).toList(),
                table.schema().collation());
        rows = RowBuffer.of(
                new RowSorter(execution.workspace(), order).sort(rows.readAndClose()), execution.workspace());
    }
}

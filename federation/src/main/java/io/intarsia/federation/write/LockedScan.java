package io.intarsia.federation.write;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.RetryLimit;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table of a locking clause, and where its columns stand in the query's rows. */
final class LockedScan {
    private final LeafRelation.Scan scan;
    private final WritableTable table;
    private final ColumnList known;
    private final int[] slots;

    LockedScan(LeafRelation.Scan scan, List<Column> columns, WritableTables tables) {
        this.scan = scan;
        this.table = tables.get(scan.table());
        this.known = new ColumnList(List.copyOf(scan.outputs().values()));
        this.slots = scan.outputs().keySet().stream().mapToInt(columns::indexOf).toArray();
    }

    Stream<StatementFootprint.Copy> copies() {
        return scan.fragment().map(List::of).orElse(table.definition().fragments()).stream()
                .flatMap(fragment -> table.copies(fragment).get(0).footprint().stream());
    }

    /** The rows whose part in this table could be locked: the same array if that part is unchanged, else a new one. */
    List<@Nullable Object[]> lock(List<@Nullable Object[]> rows, RowLockRequest locking, StatementExecution execution) {
        RowFinder finder = new RowFinder(table, execution);
        List<@Nullable Object[]> parts = rows.stream().map(this::partOf).toList();
        List<@Nullable StoredRow> locked = finder.lock(parts, known, locking);
        if (locking.waiting() != Relation.Lock.Waiting.SKIP_LOCKED) {
            findMissing(finder, parts, locked, locking, execution);
        }
        List<@Nullable Object[]> result = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            StoredRow current = locked.get(index);
            if (current != null
                    && scan.fragment().map(current.fragments()::contains).orElse(true)) {
                result.add(
                        known.identical(parts.get(index), current.values())
                                ? rows.get(index)
                                : withPart(rows.get(index), current));
            }
        }
        return result;
    }

    /** A row that is missing was deleted or is being moved. Without a key that holds everywhere nothing tells which. */
    private void findMissing(
            RowFinder finder,
            List<@Nullable Object[]> parts,
            List<@Nullable StoredRow> locked,
            RowLockRequest locking,
            StatementExecution execution) {
        List<Integer> missing = IntStream.range(0, parts.size())
                .filter(index -> locked.get(index) == null)
                .boxed()
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        if (!table.hasUniqueIdentity() || WriteFootprints.hasSnapshot(execution)) {
            throw RetryLimit.overtaken(table);
        }
        Map<String, StoredRow> moved = finder.lockByKey(
                table.identity(), missing.stream().map(parts::get).toList(), locking);
        missing.forEach(index -> locked.set(index, moved.get(table.identity().key(parts.get(index)))));
    }

    private @Nullable Object[] partOf(@Nullable Object[] row) {
        @Nullable Object[] part = table.newRow();
        for (int index = 0; index < slots.length; index++) {
            part[known.columns().get(index).position()] = row[slots[index]];
        }
        return part;
    }

    private @Nullable Object[] withPart(@Nullable Object[] row, StoredRow current) {
        var changed = row.clone();
        for (int index = 0; index < slots.length; index++) {
            changed[slots[index]] = current.values()[known.columns().get(index).position()];
        }
        return changed;
    }
}

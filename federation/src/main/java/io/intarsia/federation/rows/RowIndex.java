package io.intarsia.federation.rows;

import static java.util.Objects.requireNonNull;

import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are found by key, those of one key in the order in which they came. It is a hash table while that fits in
 * memory, and otherwise a file sorted by the keys' hashes.
 */
public final class RowIndex implements AutoCloseable {
    /** Of so many rows in the file, the hash of one is kept in memory. */
    private static final int STRIDE = 32;

    private static final Comparator<@Nullable Object[]> BY_HASH = Comparator.comparingLong(RowIndex::hashOf);

    private final RowKey key;
    private final EvaluationEnvironment environment;
    private final StatementMemory.Reservation memory;
    private final RowBuffer sorted;
    private Map<Object, List<@Nullable Object[]>> table = new HashMap<>();
    private long[] marks = {};

    /** Reads and closes the rows. Those whose key equals nothing are left out. */
    public RowIndex(Rows rows, RowKey key, EvaluationEnvironment environment, StatementMemory workspace) {
        this.key = key;
        this.environment = environment;
        this.memory = workspace.newReservation();
        this.sorted = RowBuffer.onDiskInSmallPages(workspace);
        if (!fillTable(rows)) {
            fillFile(rows, new RowSorter(workspace, BY_HASH));
        }
        rows.close();
    }

    public Rows find(@Nullable Object wanted) {
        if (wanted == null) {
            return Rows.NONE;
        }
        if (marks.length == 0) {
            return Rows.of(table.getOrDefault(wanted, List.of()));
        }
        long hash = wanted.hashCode();
        return sorted.read(Math.max(0, marksBelow(hash) - 1L) * STRIDE, marksBelow(hash + 1) * (long) STRIDE)
                .transform(row ->
                        hashOf(row) == hash && wanted.equals(key.compute(row, environment)) ? withoutHash(row) : null);
    }

    public boolean contains(@Nullable Object wanted) {
        return marks.length == 0 ? table.containsKey(wanted) : find(wanted).next() != null;
    }

    public Rows all() {
        if (marks.length > 0) {
            return sorted.read().transform(RowIndex::withoutHash);
        }
        Iterator<List<@Nullable Object[]>> lists = table.values().iterator();
        return Rows.concat(() -> lists.hasNext() ? Rows.of(lists.next()) : null);
    }

    @Override
    public void close() {
        dropTable();
        sorted.close();
    }

    private boolean fillTable(Rows rows) {
        for (var row = rows.next(); row != null; row = rows.next()) {
            Object rowKey = key.compute(row, environment);
            if (rowKey != null) {
                table.computeIfAbsent(rowKey, absent -> new ArrayList<>(1)).add(row);
                if (!memory.tryGrow(RowSizes.of(row) + RowSizes.HASH_ENTRY)) {
                    return false;
                }
            }
        }
        return true;
    }

    private void fillFile(Rows rest, RowSorter sorter) {
        Consumer<@Nullable Object[]> add = row -> {
            Object rowKey = key.compute(row, environment);
            if (rowKey != null) {
                sorter.add(Rows.joined(row, new Object[] {(long) rowKey.hashCode()}));
            }
        };
        all().drain(add);
        dropTable();
        rest.drain(add);
        LongStream.Builder hashes = LongStream.builder();
        sorter.sorted().drain(row -> {
            if (sorted.size() % STRIDE == 0) {
                hashes.add(hashOf(row));
            }
            sorted.add(row);
        });
        marks = hashes.build().toArray();
    }

    private void dropTable() {
        table = new HashMap<>();
        memory.release();
    }

    private int marksBelow(long hash) {
        int low = 0;
        int high = marks.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (marks[middle] < hash) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static long hashOf(@Nullable Object[] row) {
        return (Long) requireNonNull(row[row.length - 1]);
    }

    private static @Nullable Object[] withoutHash(@Nullable Object[] row) {
        return Arrays.copyOf(row, row.length - 1);
    }
}

package io.intarsia.federation.rows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stable sort. When its memory is full it writes a sorted run, and in the end it merges the runs. */
public final class RowSorter implements AutoCloseable {
    private static final int MOST_RUNS_MERGED = 64;
    private static final int FEWEST_ROWS_TRIMMED = 512;

    /** The rows of the spilled buffer from one index up to, and without, another. */
    private record Run(long from, long to) {}

    private final StatementMemory workspace;
    private final StatementMemory.Reservation memory;
    private final Comparator<@Nullable Object[]> order;
    private final long wanted;
    private List<@Nullable Object[]> rows = new ArrayList<>();
    private List<Run> runs = new ArrayList<>();
    private RowBuffer spilled;
    /** The last of the wanted rows among those seen so far. No row from it on can be among the first. */
    private @Nullable Object @Nullable [] cutoff;

    public RowSorter(StatementMemory workspace, Comparator<@Nullable Object[]> order) {
        this(workspace, order, Long.MAX_VALUE);
    }

    /** A sorter of which only the first {@code wanted} rows, at least one, will be read. It may drop the others. */
    public RowSorter(StatementMemory workspace, Comparator<@Nullable Object[]> order, long wanted) {
        this.workspace = workspace;
        this.memory = workspace.newReservation();
        this.order = order;
        this.wanted = wanted;
        this.spilled = RowBuffer.onDisk(workspace);
    }

    public void add(@Nullable Object[] row) {
        if (cutoff != null && order.compare(row, cutoff) >= 0) {
            return;
        }
        rows.add(row);
        if (!memory.tryGrow(RowSizes.of(row))) {
            writeRun();
        } else if (rows.size() >= FEWEST_ROWS_TRIMMED && rows.size() / 2 >= wanted) {
            sortAndTrim();
            memory.release();
            rows.forEach(kept -> memory.grow(RowSizes.of(kept)));
        }
    }

    /** Adds all the rows, closes them and ends the input. */
    public Rows sort(Rows input) {
        input.drain(this::add);
        return sorted();
    }

    /** Ends the input. Closing the rows closes the sorter. */
    public Rows sorted() {
        if (runs.isEmpty()) {
            sortAndTrim();
            Rows inMemory = Rows.of(rows);
            Rows checked = () -> {
                workspace.checkpoint();
                return inMemory.next();
            };
            return checked.onClose(this::close);
        }
        writeRun();
        while (runs.size() > MOST_RUNS_MERGED) {
            mergePass();
        }
        return merge(runs).onClose(this::close);
    }

    @Override
    public void close() {
        rows = new ArrayList<>();
        memory.release();
        spilled.close();
    }

    private void sortAndTrim() {
        rows.sort((first, second) -> {
            workspace.checkpoint();
            return order.compare(first, second);
        });
        if (rows.size() >= wanted) {
            rows.subList((int) wanted, rows.size()).clear();
            cutoff = rows.get(rows.size() - 1);
        }
    }

    private void writeRun() {
        sortAndTrim();
        runs.add(append(Rows.of(rows), spilled));
        rows.clear();
        memory.release();
    }

    private void mergePass() {
        RowBuffer target = RowBuffer.onDisk(workspace);
        List<Run> merged = new ArrayList<>();
        for (int from = 0; from < runs.size(); from += MOST_RUNS_MERGED) {
            merged.add(append(merge(runs.subList(from, Math.min(runs.size(), from + MOST_RUNS_MERGED))), target));
        }
        spilled.close();
        spilled = target;
        runs = merged;
    }

    private Rows merge(List<Run> some) {
        return new MergedRows(
                some.stream().map(run -> spilled.read(run.from(), run.to())).toList(), order);
    }

    private static Run append(Rows sorted, RowBuffer target) {
        long from = target.size();
        sorted.drain(target::add);
        return new Run(from, target.size());
    }
}

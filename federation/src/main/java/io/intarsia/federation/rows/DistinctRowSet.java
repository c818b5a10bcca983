package io.intarsia.federation.rows;

import static java.util.Objects.requireNonNull;

import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The distinct rows seen so far. When its memory is full it moves them to an index on disk and starts afresh. */
public final class DistinctRowSet implements AutoCloseable {
    private final RowKey key;
    private final EvaluationEnvironment environment;
    private final StatementMemory workspace;
    private final StatementMemory.Reservation memory;
    private final Map<Object, @Nullable Object[]> recent = new HashMap<>();
    /** Each index holds twice as many moves as the next, like the bits of their count, so a row is sought in few. */
    private final Deque<RowIndex> older = new ArrayDeque<>();

    private long moves;

    /** In the key, null must equal null. */
    public DistinctRowSet(RowKey key, EvaluationEnvironment environment, StatementMemory workspace) {
        this.key = key;
        this.environment = environment;
        this.workspace = workspace;
        this.memory = workspace.newReservation();
    }

    /** Whether the row is new. */
    public boolean add(@Nullable Object[] row) {
        Object rowKey = requireNonNull(key.compute(row, environment));
        if (recent.containsKey(rowKey)) {
            return false;
        }
        for (RowIndex index : older) {
            if (index.contains(rowKey)) {
                return false;
            }
        }
        recent.put(rowKey, row);
        if (!memory.tryGrow(RowSizes.of(row) + RowSizes.HASH_ENTRY)) {
            moveToIndex();
        }
        return true;
    }

    @Override
    public void close() {
        recent.clear();
        memory.release();
        older.forEach(RowIndex::close);
    }

    private void moveToIndex() {
        Rows rows = Rows.of(new ArrayList<>(recent.values()));
        for (int merged = Long.numberOfTrailingZeros(++moves); merged > 0; merged--) {
            RowIndex index = older.removeLast();
            rows = rows.followedBy(() -> index.all().onClose(index::close));
        }
        older.add(new RowIndex(rows, key, environment, workspace));
        recent.clear();
        memory.release();
    }
}

package io.intarsia.federation.execute.join;

import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Join.Side;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** As many of the build side's rows as fit in memory, by key. A join without equalities has them all under one. */
final class JoinHashTable implements AutoCloseable {
    /** A row, in the chain of those with its key. */
    static final class Entry {
        final @Nullable Object[] row;

        @Nullable
        Entry next;

        boolean matched;
        /** In a chain's first entry, its last. */
        private Entry last = this;

        private Entry(@Nullable Object[] row) {
            this.row = row;
        }
    }

    private final CompiledJoin rule;
    private final Side side;
    private final StatementMemory.Reservation memory;
    private final boolean complete;
    private Map<Object, Entry> chains = new HashMap<>();
    private List<Entry> entries = new ArrayList<>();

    /** Reads rows until they end or the memory does. */
    JoinHashTable(
            CompiledJoin rule, Side side, Rows rows, EvaluationEnvironment environment, StatementMemory workspace) {
        this.rule = rule;
        this.side = side;
        this.memory = workspace.newReservation();
        var row = rows.next();
        while (row != null && add(rule.key(side).compute(row, environment), row)) {
            row = rows.next();
        }
        this.complete = row == null;
    }

    Side side() {
        return side;
    }

    /** Whether the rows from which it was read have ended. */
    boolean isComplete() {
        return complete;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    @Nullable
    Entry find(@Nullable Object key) {
        return key == null ? null : chains.get(key);
    }

    /** Its rows, for the last time. */
    Rows readAndClose() {
        return transformAndClose(entry -> entry.row);
    }

    /** The rows that are given on their own once every probe has been made. */
    Rows rowsAlone() {
        return rule.givesAlone(side, true) || rule.givesAlone(side, false)
                ? transformAndClose(entry -> rule.alone(side, entry.row, entry.matched))
                : Rows.NONE;
    }

    @Override
    public void close() {
        chains = Map.of();
        entries = List.of();
        memory.release();
    }

    private Rows transformAndClose(Function<Entry, @Nullable Object @Nullable []> rowOf) {
        Iterator<@Nullable Object[]> rows =
                entries.stream().map(rowOf).filter(Objects::nonNull).iterator();
        Rows result = () -> rows.hasNext() ? rows.next() : null;
        return result.onClose(this::close);
    }

    /** Takes the row unless it cannot matter, and returns whether there is room for more. */
    private boolean add(@Nullable Object key, @Nullable Object[] row) {
        Entry entry = new Entry(row);
        Entry first = key == null ? null : chains.putIfAbsent(key, entry);
        boolean onlyExistenceMatters = side == Side.RIGHT && !rule.givesPairs() && !rule.hasResidual();
        if (key == null ? !rule.givesAlone(side, false) : first != null && onlyExistenceMatters) {
            return true;
        }
        if (first != null) {
            first.last.next = entry;
            first.last = entry;
        }
        entries.add(entry);
        return memory.tryGrow(RowSizes.of(row) + RowSizes.HASH_ENTRY);
    }
}

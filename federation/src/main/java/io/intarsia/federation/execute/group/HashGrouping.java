package io.intarsia.federation.execute.group;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.SpilledPartitions;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Folds rows into one state for each key. Once memory is full, the groups that are there go on growing, and the rows of
 * all others are partitioned on disk, to be grouped in turn.
 *
 * @param <S> the state of a group
 */
final class HashGrouping<S> {
    /** What is made of the groups that are in memory together. */
    interface Fold<S> {
        /** The state for the group of this row, which is then added like any other. */
        S start(@Nullable Object[] row);

        void add(S state, @Nullable Object[] row);

        /** The result for states in the order in which they were started. */
        Rows finish(List<S> states);
    }

    private final RowKey key;
    private final long stateBytes;
    private final Supplier<Fold<S>> folds;
    private final EvaluationEnvironment environment;
    private final StatementMemory workspace;

    /** A state is taken to need {@code stateBytes} and the size of its first row. */
    HashGrouping(
            RowKey key,
            long stateBytes,
            Supplier<Fold<S>> folds,
            EvaluationEnvironment environment,
            StatementMemory workspace) {
        this.key = key;
        this.stateBytes = stateBytes;
        this.folds = folds;
        this.environment = environment;
        this.workspace = workspace;
    }

    Rows group(Rows input) {
        return Rows.deferred(() -> group(input, 0)).onClose(input::close);
    }

    private Rows group(Rows input, int level) {
        Fold<S> fold = folds.get();
        StatementMemory.Reservation memory = workspace.newReservation();
        SpilledPartitions later = new SpilledPartitions(workspace, level);
        Map<Object, S> states = new LinkedHashMap<>();
        input.drain(row -> {
            Object rowKey = requireNonNull(key.compute(row, environment));
            S state = states.get(rowKey);
            if (state == null) {
                boolean room = later.isEmpty() && memory.tryGrow(RowSizes.of(row) + RowSizes.HASH_ENTRY + stateBytes);
                if (!room && !states.isEmpty()) {
                    later.add(rowKey, row);
                    return;
                }
                state = fold.start(row);
                states.put(rowKey, state);
            }
            fold.add(state, row);
        });
        List<S> finished = new ArrayList<>(states.values());
        return fold.finish(finished)
                .onClose(finished::clear)
                .onClose(memory::release)
                .followedBy(() -> later.process(part -> group(part, level + 1)))
                .onClose(later::close);
    }
}

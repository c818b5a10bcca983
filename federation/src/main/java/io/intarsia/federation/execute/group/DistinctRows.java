package io.intarsia.federation.execute.group;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.SpilledPartitions;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Drops repeated rows. Each row is given as soon as it is seen, until memory is full; the rest follow at the end. */
public final class DistinctRows {
    private final RowKey key;

    /** For rows of just these columns. */
    public DistinctRows(List<Column> columns) {
        this.key = RowKey.of(columns, columns, true);
    }

    public Rows apply(Rows input, EvaluationEnvironment environment, StatementMemory workspace) {
        return apply(input, 0, environment, workspace);
    }

    private Rows apply(Rows input, int level, EvaluationEnvironment environment, StatementMemory workspace) {
        StatementMemory.Reservation memory = workspace.newReservation();
        SpilledPartitions later = new SpilledPartitions(workspace, level);
        Set<Object> seen = new HashSet<>();
        Rows first = input.transform(row -> {
            Object rowKey = requireNonNull(key.compute(row, environment));
            if (seen.contains(rowKey)) {
                return null;
            }
            boolean room = later.isEmpty() && memory.tryGrow(RowSizes.of(row) + RowSizes.HASH_ENTRY);
            if (!room && !seen.isEmpty()) {
                later.add(rowKey, row);
                return null;
            }
            seen.add(rowKey);
            return row;
        });
        return first.onClose(seen::clear)
                .onClose(memory::release)
                .followedBy(() -> later.process(part -> apply(part, level + 1, environment, workspace)))
                .onClose(later::close);
    }
}

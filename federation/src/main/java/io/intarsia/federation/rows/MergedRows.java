package io.intarsia.federation.rows;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Sorted inputs as one sorted stream. Of equal rows, those of an earlier input come first. */
public final class MergedRows implements Rows {
    private final List<Rows> inputs;
    private final PriorityQueue<Head> heads;
    private boolean started;
    /** The input whose row was given last. It moves on only when another row is wanted, so a limit reads no more. */
    private @Nullable Head leader;

    private static final class Head {
        final int input;

        @Nullable
        Object[] row;

        Head(int input, @Nullable Object[] row) {
            this.input = input;
            this.row = row;
        }
    }

    public MergedRows(List<Rows> inputs, Comparator<@Nullable Object[]> order) {
        this.inputs = inputs;
        this.heads = new PriorityQueue<>(Math.max(1, inputs.size()), (first, second) -> {
            int comparison = order.compare(first.row, second.row);
            return comparison != 0 ? comparison : Integer.compare(first.input, second.input);
        });
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (!started) {
            started = true;
            for (int input = 0; input < inputs.size(); input++) {
                var row = inputs.get(input).next();
                if (row != null) {
                    heads.add(new Head(input, row));
                }
            }
        } else if (leader != null) {
            var row = inputs.get(leader.input).next();
            if (row != null) {
                leader.row = row;
                heads.add(leader);
            }
        }
        leader = heads.poll();
        return leader == null ? null : leader.row;
    }

    @Override
    public void close() {
        inputs.forEach(Rows::close);
    }
}

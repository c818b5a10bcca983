package io.intarsia.federation.execute.group;

import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** INTERSECT and EXCEPT, by counting how often each row comes from either side. It is thread-safe. */
public final class IntersectExceptCounter {
    private static final int STATE_BYTES = 32;
    private static final Object[] FROM_LEFT = {true};
    private static final Object[] FROM_RIGHT = {false};

    private final Relation.SetOperation.Kind kind;
    private final boolean all;
    private final int width;
    private final RowKey key;

    private static final class Counts {
        final @Nullable Object[] row;
        long left;
        long right;

        Counts(@Nullable Object[] row) {
            this.row = row;
        }
    }

    public IntersectExceptCounter(Relation.SetOperation operation) {
        this.kind = operation.kind();
        this.all = operation.all();
        this.width = operation.columns().size();
        this.key = RowKey.of(operation.columns(), operation.columns(), true);
    }

    /** Both inputs have just the operation's columns. */
    public Rows apply(Rows left, Rows right, EvaluationEnvironment environment, StatementMemory workspace) {
        Rows both = left.transform(row -> Rows.joined(row, FROM_LEFT))
                .followedBy(() -> right.transform(row -> Rows.joined(row, FROM_RIGHT)))
                .onClose(right::close);
        return new HashGrouping<Counts>(key, STATE_BYTES, Counting::new, environment, workspace).group(both);
    }

    private long copies(Counts counts) {
        if (kind == Relation.SetOperation.Kind.INTERSECT) {
            return Math.min(Math.min(counts.left, counts.right), all ? Long.MAX_VALUE : 1);
        }
        return all ? counts.left - counts.right : counts.right == 0 ? 1 : 0;
    }

    private final class Counting implements HashGrouping.Fold<Counts> {
        @Override
        public Counts start(@Nullable Object[] row) {
            return new Counts(Arrays.copyOf(row, width));
        }

        @Override
        public void add(Counts counts, @Nullable Object[] row) {
            if (FROM_LEFT[0].equals(row[width])) {
                counts.left++;
            } else {
                counts.right++;
            }
        }

        @Override
        public Rows finish(List<Counts> states) {
            return Rows.concat(states, counts -> new Rows() {
                private long remaining = copies(counts);

                @Override
                public @Nullable Object @Nullable [] next() {
                    return remaining-- > 0 ? counts.row : null;
                }
            });
        }
    }
}

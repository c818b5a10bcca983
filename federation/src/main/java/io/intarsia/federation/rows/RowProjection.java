package io.intarsia.federation.rows;

import io.intarsia.rewriter.algebra.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes rows of some columns out of rows of others. */
public final class RowProjection {
    private final int[] positions;
    private final boolean unchanged;

    public RowProjection(List<Column> from, List<Column> to) {
        this.positions = to.stream().mapToInt(column -> position(column, from)).toArray();
        this.unchanged = from.equals(to);
    }

    public @Nullable Object[] apply(@Nullable Object[] row) {
        if (unchanged) {
            return row;
        }
        @Nullable Object[] shaped = new Object[positions.length];
        for (int index = 0; index < positions.length; index++) {
            shaped[index] = row[positions[index]];
        }
        return shaped;
    }

    public Rows apply(Rows rows) {
        return unchanged ? rows : rows.transform(this::apply);
    }

    static int position(Column column, List<Column> columns) {
        int position = columns.indexOf(column);
        if (position < 0) {
            throw new IllegalArgumentException("column " + column + " is not among " + columns);
        }
        return position;
    }
}

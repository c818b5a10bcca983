package io.intarsia.federation.write.table;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts rows into pieces that fit in memory and in one statement. */
public final class RowChunks {
    /** The rows that are locked, checked or written together. */
    public static final int ROWS = 1024;

    /** Finding rows without a key reads the whole copy, so they go in larger pieces. */
    private static final int KEYLESS_ROWS = 32_768;

    private static final long BYTES = 8L << 20;

    private RowChunks() {}

    /** Hands on the rows of a buffer that holds rows of the table, a piece at a time. */
    public static void forEach(RowBuffer buffer, WritableTable table, Consumer<List<@Nullable Object[]>> consumer) {
        try (Rows rows = buffer.read()) {
            int limit = table.isKeyless() ? KEYLESS_ROWS : ROWS;
            for (var chunk = take(rows, limit); !chunk.isEmpty(); chunk = take(rows, limit)) {
                consumer.accept(chunk);
            }
        }
    }

    /** The next rows, at most so many, and fewer if they are large. */
    public static List<@Nullable Object[]> take(Rows rows, int limit) {
        List<@Nullable Object[]> chunk = new ArrayList<>();
        long bytes = 0;
        while (chunk.size() < limit && bytes < BYTES) {
            var row = rows.next();
            if (row == null) {
                break;
            }
            chunk.add(row);
            bytes += RowSizes.of(row);
        }
        return chunk;
    }

    static <T> List<List<T>> split(List<T> items, int size) {
        List<List<T>> pieces = new ArrayList<>();
        for (int start = 0; start < items.size(); start += size) {
            pieces.add(items.subList(start, Math.min(items.size(), start + size)));
        }
        return pieces;
    }

    /** Pieces for an IN list. A list of tuples is slow to plan, so it is kept short. */
    static List<List<@Nullable Object[]>> splitFor(ColumnList columns, List<@Nullable Object[]> rows) {
        return split(rows, columns.varyingIn(rows).size() <= 1 ? ROWS : 64);
    }
}

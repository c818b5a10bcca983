package io.intarsia.federation.relayout;

import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.TextForms;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The number of some rows and a sum of their hashes, which depends neither on their order nor on the engine that held them. */
record RowChecksum(long rows, long sum) {
    static final RowChecksum NONE = new RowChecksum(0, 0);

    private static final long PRIME = 0x100000001b3L;

    /** That of one row, in some of its columns. */
    static RowChecksum of(@Nullable Object[] row, int[] positions, List<TableColumn> columns) {
        long hash = 0;
        for (int position : positions) {
            Object value = row[position];
            String text = value == null
                    ? ""
                    : TextForms.format(value, columns.get(position).type(), ZoneOffset.UTC);
            for (int index = 0; index < text.length(); index++) {
                hash = (hash ^ text.charAt(index)) * PRIME;
            }
            hash = mix(hash + (value == null ? -1 : text.length() + 1));
        }
        return new RowChecksum(1, hash);
    }

    /** Spreads each bit over all others, so that changes in two rows cannot cancel out in the sum but by chance. */
    private static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }

    RowChecksum plus(RowChecksum other) {
        return new RowChecksum(rows + other.rows, sum + other.sum);
    }
}

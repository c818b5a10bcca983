package io.intarsia.federation.rows;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates of what rows take in the heap. */
public final class RowSizes {
    /** What a hash table spends on an entry besides the row: a node, a slot and a key. */
    public static final int HASH_ENTRY = 96;

    private static final int HEADER = 16;
    private static final int REFERENCE = 4;

    private RowSizes() {}

    public static long of(@Nullable Object[] row) {
        long bytes = HEADER + REFERENCE * (row.length + 2L);
        for (Object value : row) {
            bytes += ofValue(value);
        }
        return bytes;
    }

    public static long ofValue(@Nullable Object value) {
        if (value == null || value instanceof Boolean) {
            return 0;
        } else if (value instanceof Long || value instanceof Double || value instanceof LocalDate) {
            return 24;
        } else if (value instanceof String text) {
            // Two bytes a character, since one character beyond Latin-1 makes the JVM store them all so.
            return 40 + 2L * text.length();
        } else if (value instanceof BigDecimal number) {
            return number.precision() <= 18 ? 40 : 104 + number.precision() / 2;
        } else if (value instanceof byte[] bytes) {
            return HEADER + (long) bytes.length;
        } else if (value instanceof List<?> elements) {
            return 24 + of(elements.toArray());
        }
        return value instanceof LocalDateTime ? 72 : 32;
    }
}

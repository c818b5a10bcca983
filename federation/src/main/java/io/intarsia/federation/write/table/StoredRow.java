package io.intarsia.federation.write.table;

import io.intarsia.rewriter.algebra.Fragment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row and where it lies.
 *
 * @param values a slot for each column of the table
 * @param fragments one for each slice of the table; none while the row has no place yet
 */
@SuppressWarnings("ArrayRecordComponent")
public record StoredRow(@Nullable Object[] values, List<Fragment> fragments) {
    public static StoredRow unplaced(@Nullable Object[] values) {
        return new StoredRow(values, List.of());
    }

    public boolean isPlaced() {
        return !fragments.isEmpty();
    }

    /** A fragment may belong to several slices, and is written once. */
    public List<Fragment> distinctFragments() {
        return fragments.size() == 1 ? fragments : fragments.stream().distinct().toList();
    }
}

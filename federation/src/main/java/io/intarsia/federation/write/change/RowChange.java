package io.intarsia.federation.write.change;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.StoredRow;
import org.jspecify.annotations.Nullable;

/** An inserted, updated or deleted row. It has no {@code before} if it is inserted, and no {@code after} if deleted. */
public record RowChange(
        @Nullable StoredRow before, @Nullable StoredRow after) {
    boolean moves() {
        return before != null && after != null && !before.fragments().equals(after.fragments());
    }

    /** Whether the row gets values in these columns that it did not have, none of them null. */
    boolean gains(ColumnList columns) {
        return after != null
                && !columns.hasNull(after.values())
                && (before == null || columns.differ(before.values(), after.values()));
    }

    /** Whether the row had values in these columns, none of them null, that it no longer has. */
    boolean loses(ColumnList columns) {
        return before != null
                && !columns.hasNull(before.values())
                && (after == null || columns.differ(before.values(), after.values()));
    }

    /** The row before, of a change that has one. */
    StoredRow old() {
        return requireNonNull(before);
    }

    /** The row after, of a change that has one. */
    public StoredRow fresh() {
        return requireNonNull(after);
    }
}

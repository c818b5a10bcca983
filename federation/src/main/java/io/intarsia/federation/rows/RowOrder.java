package io.intarsia.federation.rows;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.sql.type.Collation;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order of rows by some of their values. */
public final class RowOrder implements Comparator<@Nullable Object[]> {
    private final Key[] keys;

    private record Key(int index, Comparator<Object> values, boolean descending, boolean nullsFirst) {}

    /** The order of the keys, for rows that hold these columns. */
    public RowOrder(List<SortKey> keys, List<Column> columns, Collation collation) {
        this.keys = keys.stream()
                .map(key -> new Key(
                        RowProjection.position(key.column(), columns),
                        collation.comparator(key.column().type()),
                        key.descending(),
                        key.nullsFirst()))
                .toArray(Key[]::new);
    }

    /** PostgreSQL's default order for each column, which puts equal rows side by side. */
    public static List<SortKey> ascending(List<Column> columns) {
        return columns.stream().map(column -> new SortKey(column, false, false)).toList();
    }

    @Override
    public int compare(@Nullable Object[] first, @Nullable Object[] second) {
        for (Key key : keys) {
            Object one = first[key.index()];
            Object other = second[key.index()];
            if (one != null && other != null) {
                int comparison = key.values().compare(one, other);
                if (comparison != 0) {
                    return (comparison < 0) == key.descending() ? 1 : -1;
                }
            } else if (one != null || other != null) {
                return (one == null) == key.nullsFirst() ? -1 : 1;
            }
        }
        return 0;
    }
}

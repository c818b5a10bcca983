package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An item of an ORDER BY within a call or a window, whose value has no column yet. */
record BoundSortItem(Expression value, boolean descending, boolean nullsFirst) {
    static List<BoundSortItem> bind(NameScope scope, List<SortBy> items) {
        return items.stream()
                .flatMap(item -> RowValue.keys(item.term(), scope).stream()
                        .map(value -> new BoundSortItem(value, item.descending(), nullsFirst(item))))
                .toList();
    }

    /** Within a row, nulls are the greatest values whatever the item says of a null row. */
    static boolean nullsFirst(SortBy item) {
        return item.term() instanceof Term.RowConstructor ? item.descending() : item.nullsFirst();
    }

    /** The keys without those that repeat an earlier column, which can decide nothing. */
    static List<SortKey> withoutRepeats(List<SortKey> keys) {
        Set<Column> seen = new HashSet<>();
        return keys.stream().filter(key -> seen.add(key.column())).toList();
    }

    /** The same direction for another value. */
    BoundSortItem of(Expression newValue) {
        return new BoundSortItem(newValue, descending, nullsFirst);
    }

    SortKey key(Column column) {
        return new SortKey(column, descending, nullsFirst);
    }
}

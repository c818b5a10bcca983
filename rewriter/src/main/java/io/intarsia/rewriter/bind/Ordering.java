package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.syntax.SortBy;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An item of an ORDER BY within a call or a window, whose value has no column yet. */
record Ordering(Expression value, boolean descending, boolean nullsFirst) {
    static List<Ordering> bind(Scope scope, List<SortBy> items) {
        return items.stream()
                .map(item ->
                        new Ordering(Typing.sortable(scope.bind(item.term())), item.descending(), item.nullsFirst()))
                .toList();
    }

    /** The keys without those that repeat an earlier column, which can decide nothing. */
    static List<SortKey> withoutRepeats(List<SortKey> keys) {
        Set<Column> seen = new HashSet<>();
        return keys.stream().filter(key -> seen.add(key.column())).toList();
    }

    /** The same direction for another value. */
    Ordering of(Expression newValue) {
        return new Ordering(newValue, descending, nullsFirst);
    }

    SortKey key(Column column) {
        return new SortKey(column, descending, nullsFirst);
    }
}

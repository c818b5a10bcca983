package io.intarsia.rewriter.definition;

import java.util.List;
import java.util.Optional;

/**
 * An index, or the key constraint that stands on one.
 *
 * @param method such as {@code btree}
 * @param predicate that of a partial index
 */
public record IndexDefinition(String name, Kind kind, List<Item> items, String method, Optional<String> predicate) {
    /** What the index enforces, and whether it is a constraint. */
    public enum Kind {
        PRIMARY_KEY,
        UNIQUE_CONSTRAINT,
        UNIQUE_INDEX,
        PLAIN
    }

    /**
     * One of the values by which the index is ordered.
     *
     * @param text a column's name, or else an expression with any operator class
     */
    public record Item(String text, boolean column, boolean descending) {}

    public IndexDefinition {
        items = List.copyOf(items);
    }

    public boolean unique() {
        return kind != Kind.PLAIN;
    }

    /** The columns up to the first expression. */
    public List<String> columns() {
        return items.stream().takeWhile(Item::column).map(Item::text).toList();
    }
}

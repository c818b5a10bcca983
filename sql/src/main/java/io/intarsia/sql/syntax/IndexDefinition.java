package io.intarsia.sql.syntax;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * An index, or the key constraint that stands on one.
 *
 * @param method such as {@code btree}
 * @param predicate that of a partial index
 */
public record IndexDefinition(String name, Kind kind, List<Item> items, String method, Optional<String> predicate) {
    /** The method of an ordinary index. */
    public static final String BTREE = "btree";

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

    /** An ordinary index on some columns. */
    public static IndexDefinition on(String name, Kind kind, List<String> columns) {
        List<Item> items =
                columns.stream().map(column -> new Item(column, true, false)).toList();
        return new IndexDefinition(name, kind, items, BTREE, Optional.empty());
    }

    public boolean unique() {
        return kind != Kind.PLAIN;
    }

    public boolean constraint() {
        return kind == Kind.PRIMARY_KEY || kind == Kind.UNIQUE_CONSTRAINT;
    }

    /** Whether it holds every row, by nothing but columns. */
    public boolean simple() {
        return predicate.isEmpty() && items.stream().allMatch(Item::column);
    }

    /** The columns up to the first expression. */
    public List<String> columns() {
        return items.stream().takeWhile(Item::column).map(Item::text).toList();
    }

    /** Each item as an expression. */
    public List<String> values() {
        return items.stream()
                .map(item -> item.column() ? Keywords.quote(item.text()) : item.text())
                .toList();
    }

    /** Whether a foreign key can refer to these columns thanks to this index. */
    public boolean supports(List<String> referenced) {
        return unique() && simple() && items.size() == referenced.size() && referenced.containsAll(columns());
    }

    /** The items that are no plain columns, and the predicate. */
    public Stream<String> expressions() {
        return Stream.concat(items.stream().filter(item -> !item.column()).map(Item::text), predicate.stream());
    }

    public IndexDefinition named(String newName) {
        return new IndexDefinition(newName, kind, items, method, predicate);
    }

    /** With each plain column, and each expression, as the functions give it. */
    public IndexDefinition map(UnaryOperator<String> column, UnaryOperator<String> edit) {
        List<Item> changed = items.stream()
                .map(item ->
                        new Item((item.column() ? column : edit).apply(item.text()), item.column(), item.descending()))
                .toList();
        return new IndexDefinition(name, kind, changed, method, predicate.map(edit));
    }
}

package io.intarsia.endtoend.differential;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value that an expression can refer to: a column, a group's key or an aggregate. */
record Field(String sql, Kind kind) {
    static List<Field> qualified(String alias, List<Field> columns) {
        return columns.stream()
                .map(column -> new Field(alias + "." + column.sql, column.kind))
                .toList();
    }

    /** The columns c1, c2 and so on. */
    static List<Field> numbered(List<Kind> kinds) {
        return IntStream.range(0, kinds.size())
                .mapToObj(i -> new Field("c" + (i + 1), kinds.get(i)))
                .toList();
    }

    static List<Field> both(List<Field> first, List<Field> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static String list(List<Field> fields) {
        return fields.stream().map(Field::sql).collect(Collectors.joining(", "));
    }
}

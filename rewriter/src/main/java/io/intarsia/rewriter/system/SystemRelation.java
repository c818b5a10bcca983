package io.intarsia.rewriter.system;

import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.schema.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A relation of pg_catalog or information_schema.
 *
 * @param header its columns in order, between semicolons: a name and a type for a column that the rows give, followed by
 *     {@code = expression} for one that is constant or follows from those
 * @param rows the values of the given columns
 */
record SystemRelation(String header, Function<Inventory, Stream<List<Optional<?>>>> rows) {
    /** A relation for a kind of object that the virtual schema does not have. */
    static SystemRelation empty(String header) {
        return new SystemRelation(header, inventory -> Stream.empty());
    }

    /** A row. An empty {@code Optional} is null, and a list an array. */
    static List<Optional<?>> row(Object... values) {
        return Arrays.stream(values)
                .<Optional<?>>map(value -> value instanceof Optional<?> optional ? optional : Optional.of(value))
                .toList();
    }

    View view(String name, Inventory inventory) {
        List<String> names = new ArrayList<>();
        List<String> given = new ArrayList<>();
        StringJoiner items = new StringJoiner(", ");
        for (String column : header.split(";", -1)) {
            String[] parts = column.strip().split("\\s+", 4);
            names.add(parts[0]);
            boolean computed = parts.length > 2;
            if (!computed) {
                given.add(parts[0]);
            }
            items.add("cast(" + (computed ? parts[3] : SqlText.quote(parts[0])) + " as "
                    + (parts[1].equals("oid") ? "int8" : parts[1]) + ")");
        }
        String values = rows.apply(inventory).map(SystemRelation::tuple).collect(Collectors.joining(","));
        String source = values.isEmpty() ? tuple(Collections.nCopies(given.size(), Optional.empty())) : values;
        return new View(
                name,
                names,
                "select " + items + " from (values " + source + ") as given (" + SqlText.quoteAll(given) + ")"
                        + (values.isEmpty() ? " where false" : ""));
    }

    private static String tuple(List<Optional<?>> row) {
        return row.stream()
                .map(value -> value.map(SystemRelation::literal).orElse("null"))
                .collect(Collectors.joining(",", "(", ")"));
    }

    private static String literal(Object value) {
        return SqlText.literal(
                value instanceof List<?> list
                        ? list.stream().map(String::valueOf).collect(Collectors.joining(",", "{", "}"))
                        : value.toString());
    }
}

package io.intarsia.federation.system;

import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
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
record SystemRelation(String header, Function<CatalogObjectIds, Stream<List<Optional<?>>>> rows) {
    /** A row. An empty {@code Optional} is null, and a list an array. */
    static List<Optional<?>> row(Object... values) {
        return Arrays.stream(values)
                .<Optional<?>>map(value -> value instanceof Optional<?> optional ? optional : Optional.of(value))
                .toList();
    }

    /** A column. Its expression is empty if the rows give its values. */
    record Field(String name, String type, Optional<String> expression) {
        /** An oid is a bigint, and an int2vector an array that counts from 0. */
        String cast(String value) {
            return switch (type) {
                case "oid" -> "cast(" + value + " as int8)";
                case "int2vector" -> SystemFunctions.VECTOR + "(cast(" + value + " as int2[]))";
                default -> "cast(" + value + " as " + type + ")";
            };
        }
    }

    List<Field> fields() {
        return Arrays.stream(header.split(";"))
                .map(column -> column.strip().split("\\s+", 4))
                .map(parts ->
                        new Field(parts[0], parts[1], parts.length > 2 ? Optional.of(parts[3]) : Optional.empty()))
                .toList();
    }

    List<String> names() {
        return fields().stream().map(Field::name).toList();
    }

    View view(SchemaTableName name, CatalogObjectIds inventory) {
        List<String> given = fields().stream()
                .filter(field -> field.expression().isEmpty())
                .map(Field::name)
                .toList();
        String items = fields().stream()
                .map(field -> field.cast(field.expression().orElse(SqlText.quote(field.name()))))
                .collect(Collectors.joining(", "));
        String values = rows.apply(inventory).map(SystemRelation::tuple).collect(Collectors.joining(","));
        String source = values.isEmpty() ? tuple(Collections.nCopies(given.size(), Optional.empty())) : values;
        return new View(
                name,
                names(),
                "select " + items + " from (values " + source + ") as given (" + SqlText.quoteAll(given) + ")"
                        + (values.isEmpty() ? " where false" : ""));
    }

    private static String tuple(List<Optional<?>> row) {
        return row.stream()
                .map(value -> value.map(SystemRelation::literal).orElse("null"))
                .collect(Collectors.joining(",", "(", ")"));
    }

    private static String literal(Object value) {
        if (value instanceof SchemaTableName relation) {
            return SqlText.literal(relation.name());
        }
        return SqlText.literal(
                value instanceof List<?> list
                        ? list.stream().map(String::valueOf).collect(Collectors.joining(",", "{", "}"))
                        : value.toString());
    }
}

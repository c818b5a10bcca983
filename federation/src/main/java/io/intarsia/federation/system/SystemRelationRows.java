package io.intarsia.federation.system;

import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of information_schema about the system relations themselves, by which tools find out what they may ask. They
 * are many, so they stand in one text, which is not taken apart for a query that names another schema.
 */
final class SystemRelationRows {
    private static final Map<String, String> TABLE = Map.of(
            "table_catalog", "current_database()",
            "table_name", "split_part(entry, ':', 1)",
            "table_type", "'VIEW'",
            "is_insertable_into", "'NO'",
            "is_typed", "'NO'");
    private static final Map<String, String> COLUMN = Map.of(
            "table_catalog", "current_database()",
            "table_name", "split_part(entry, ':', 1)",
            "column_name", "split_part(entry, ':', 2)",
            "ordinal_position", "split_part(entry, ':', 3)",
            "data_type", "split_part(entry, ':', 4)",
            "is_nullable", "'YES'",
            "is_identity", "'NO'",
            "is_generated", "'NEVER'",
            "is_updatable", "'NO'");

    private SystemRelationRows() {}

    /** Adds a schema's rows to the view {@code tables} or {@code columns}, whose form is given. */
    static View add(View view, SystemRelation form, String schema, Map<String, SystemRelation> relations) {
        boolean ofColumns = view.name().name().equals("columns");
        Map<String, String> values = new HashMap<>(ofColumns ? COLUMN : TABLE);
        values.put("table_schema", SqlText.literal(schema));
        String entries = relations.entrySet().stream()
                .flatMap(each -> ofColumns ? columns(each.getKey(), each.getValue()) : Stream.of(each.getKey()))
                .collect(Collectors.joining(","));
        String items = form.fields().stream()
                .map(field -> field.cast(values.getOrDefault(field.name(), "null")))
                .collect(Collectors.joining(", "));
        return new View(
                view.name(),
                form.names(),
                view.query() + " union all select " + items + " from string_to_table(" + SqlText.literal(entries)
                        + ", ',') as listed (entry)");
    }

    private static Stream<String> columns(String name, SystemRelation relation) {
        List<SystemRelation.Field> fields = relation.fields();
        return IntStream.range(0, fields.size()).mapToObj(index -> {
            SystemRelation.Field field = fields.get(index);
            String type = Types.builtIn(field.type()).map(Types::baseName).orElse("ARRAY");
            return String.join(":", name, field.name(), String.valueOf(index + 1), type);
        });
    }
}

package io.intarsia.rewriter.definition;

import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Predicate;

/** Makes up the names of constraints, indexes and sequences as PostgreSQL does. */
public final class ObjectNames {
    private static final int MOST_BYTES = 63;

    private ObjectNames() {}

    /** Such as {@code account_name_key}, with a number at its end if that is taken. */
    public static String choose(SchemaTableName table, List<String> columns, String label, Predicate<String> taken) {
        String name = join(table.name(), String.join("_", columns), label);
        for (int attempt = 1; taken.test(name); attempt++) {
            name = join(table.name(), String.join("_", columns), label + attempt);
        }
        return name;
    }

    public static String choose(SchemaTableName table, IndexDefinition index, Predicate<String> taken) {
        List<String> columns = index.items().stream().map(ObjectNames::nameOf).toList();
        return switch (index.kind()) {
            case PRIMARY_KEY -> choose(table, List.of(), "pkey", taken);
            case UNIQUE_CONSTRAINT -> choose(table, columns, "key", taken);
            case UNIQUE_INDEX, PLAIN -> choose(table, columns, "idx", taken);
        };
    }

    /** The name that a constraint or index bears at a copy. Copies at one site must not share names. */
    public static String physical(String name, String table, String physicalTable) {
        if (table.equalsIgnoreCase(physicalTable)) {
            return name;
        }
        String physical = name.startsWith(table + "_")
                ? physicalTable + name.substring(table.length())
                : name + "_" + physicalTable;
        return bytes(physical) <= MOST_BYTES ? physical : join(physical, "", Integer.toHexString(physical.hashCode()));
    }

    /** The inverse of {@link #physical}, for names that it did not have to shorten. */
    public static String virtual(String name, String table, String physicalTable) {
        if (table.equalsIgnoreCase(physicalTable)) {
            return name;
        } else if (name.startsWith(physicalTable + "_")) {
            return table + name.substring(physicalTable.length());
        }
        return name.endsWith("_" + physicalTable)
                ? name.substring(0, name.length() - physicalTable.length() - 1)
                : name;
    }

    private static String nameOf(IndexDefinition.Item item) {
        return item.column() ? item.text() : SqlText.firstWord(item.text()).orElse("expr");
    }

    private static String join(String table, String columns, String label) {
        String first = table;
        String second = columns;
        int room = MOST_BYTES - label.length() - (columns.isEmpty() ? 1 : 2);
        while (bytes(first) + bytes(second) > room) {
            if (bytes(first) > bytes(second)) {
                first = shorter(first);
            } else {
                second = shorter(second);
            }
        }
        return first + (second.isEmpty() ? "" : "_" + second) + "_" + label;
    }

    private static String shorter(String name) {
        return name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }

    private static int bytes(String name) {
        return name.getBytes(StandardCharsets.UTF_8).length;
    }
}

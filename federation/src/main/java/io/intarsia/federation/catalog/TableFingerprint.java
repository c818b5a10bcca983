package io.intarsia.federation.catalog;

import java.util.List;

/**
 * What a site can be asked in order to see that one of its tables is as it was read. All of it is in that site's SQL.
 *
 * @param table qualified and quoted
 * @param columns in the site's order
 * @param unchanged a condition that holds until anything about the table changes: a default, a key, a trigger
 * @param ruled whether the site rewrites writes to it by rules
 */
public record TableFingerprint(
        String schema, String name, String table, List<Column> columns, String unchanged, boolean ruled) {
    /**
     * One column.
     *
     * @param name quoted
     * @param test the engine's own way to compare its type
     */
    public record Column(String name, String test) {}

    /** The columns that a statement may name. Another table's column of the same name only makes for a test too many. */
    public List<Column> columnsIn(String sql) {
        return columns.stream().filter(column -> sql.contains(column.name())).toList();
    }
}

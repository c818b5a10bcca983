package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.RowReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Checksums of a site's catalog, which are far cheaper to read than the catalog, and change whenever it does.
 *
 * @param relations one for each table and view with all that belongs to it, by schema and name
 * @param rest one for all else, such as functions and types
 * @param size the number of catalog rows behind them
 */
public record CatalogVersion(Map<List<String>, Long> relations, long rest, long size) {
    /** The query gives a schema and a name, both null for the rest; a checksum; and a number of rows. */
    public static CatalogVersion read(Connection connection, String query) throws SQLException {
        Map<List<String>, Long> relations = new HashMap<>();
        long[] restAndSize = new long[2];
        RowReader reader = row -> {
            if (row.getString(2) == null) {
                restAndSize[0] += row.getLong(3);
            } else {
                relations.put(List.of(row.getString(1), row.getString(2)), row.getLong(3));
            }
            restAndSize[1] += row.getLong(4);
        };
        reader.readAll(connection, query);
        return new CatalogVersion(relations, restAndSize[0], restAndSize[1]);
    }

    /** Whether nothing but these tables has changed since an older version. */
    boolean differsOnlyIn(List<PhysicalName> names, CatalogVersion older, SiteTraits traits) {
        List<String> keys = names.stream()
                .map(name -> traits.key(name.schema(), name.table()))
                .toList();
        return rest == older.rest
                && Stream.concat(relations.keySet().stream(), older.relations.keySet().stream())
                        .filter(name -> !Objects.equals(relations.get(name), older.relations.get(name)))
                        .allMatch(name -> keys.contains(traits.key(name.get(0), name.get(1))));
    }
}

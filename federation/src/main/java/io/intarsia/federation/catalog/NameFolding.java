package io.intarsia.federation.catalog;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;

/** Translates between the federation's names, which are folded as PostgreSQL folds them, and one site's. */
public interface NameFolding {
    /** The folded name of the schema that the site's connections start in. */
    String schema();

    /** That schema's name in the site's SQL. */
    String schemaName();

    /** The name under which a column, constraint or index of this virtual name is found in a {@link StoredTable}. */
    String fold(String name);

    /** The name in the site's SQL of something new, such that the site's own users need no quotes for it. */
    String quote(String name);

    default String quote(PhysicalName name) {
        return (name.schema().isEmpty() ? schemaName() : quote(name.schema())) + "." + quote(name.table());
    }

    /** What tells the site's tables apart. An empty schema stands for the default one. */
    default String key(String schemaOfTable, String table) {
        return (schemaOfTable.isEmpty() ? schema() : schemaOfTable) + "." + table;
    }

    /** For a name in a {@link StoredTable}, whose schema is the site's. */
    default String key(SchemaTableName stored) {
        return key(stored.schema(), stored.name());
    }

    /** What tells a table from all others at any site. */
    default List<String> address(PhysicalName name) {
        return List.of(name.site(), key(name.schema(), name.table()));
    }

    /** Whether the site itself gave a constraint or an index this name, where PostgreSQL would have chosen another. */
    boolean isMadeUp(String name);
}

package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.ConfiguredTables;
import io.intarsia.xa.connection.InternalTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a role's unqualified names lead, and where they would for a role with neither a schema nor a path of its own.
 *
 * @param first the first schema on the role's path, if any of them exists
 * @param common the schema that all roles have in common
 * @param fromUrl whether the URL sets the path, alike for all roles
 * @param data the later schema on the path in which the federation lies, if the first holds nothing of it
 */
record PostgresSearchPath(Optional<String> first, Optional<String> common, boolean fromUrl, Optional<String> data) {
    private static final String PATHS = """
            SELECT current_schema(), source = 'client' AND strpos(reset_val, '$user') = 0,
                   CASE WHEN source NOT IN ('user', 'database user') THEN reset_val ELSE coalesce((
                     SELECT substr(entry, length('search_path=') + 1)
                     FROM pg_catalog.pg_db_role_setting, unnest(setconfig) entry
                     WHERE setrole = 0 AND starts_with(entry, 'search_path=')
                       AND setdatabase IN (0, (SELECT oid FROM pg_catalog.pg_database WHERE datname = current_database()))
                     ORDER BY setdatabase DESC LIMIT 1), 'public') END
            FROM pg_catalog.pg_settings WHERE name = 'search_path'""";
    private static final String EXISTING = """
            SELECT nspname FROM unnest(?::text[]) WITH ORDINALITY path(name, place)
            JOIN pg_catalog.pg_namespace ON nspname = name ORDER BY place LIMIT 1""";

    /** A site with no listed table shows where the federation lies by its catalog, if the role has no table of its own. */
    private static final String DATA = """
            SELECT nspname FROM unnest(current_schemas(false)) WITH ORDINALITY path(name, place)
            JOIN pg_catalog.pg_namespace n ON nspname = name JOIN pg_catalog.pg_class ON relnamespace = n.oid
            WHERE relkind IN ('r', 'p', 'f', 'v', 'm') AND CASE WHEN cardinality(?::text[]) > 0 THEN relname = ANY (?::name[])
                WHEN place = 1 THEN NOT starts_with(relname, 'intarsia_') ELSE relname = 'intarsia_catalog' END
            ORDER BY place LIMIT 1""";

    private record Paths(Optional<String> first, boolean fromUrl, String common) {}

    static PostgresSearchPath read(PostgresSiteConnection link, ConfiguredTables listed) throws SQLException {
        Paths paths = link.query(
                        PATHS,
                        row -> new Paths(Optional.ofNullable(row.getString(1)), row.getBoolean(2), row.getString(3)))
                .get(0);
        List<String> shared = new ArrayList<>(ConfiguredTables.names(paths.common()));
        shared.remove("$user");
        if (paths.fromUrl() || paths.first().equals(shared.stream().findFirst())) {
            return new PostgresSearchPath(paths.first(), paths.first(), paths.fromUrl(), Optional.empty());
        }
        Optional<String> common = schema(link, EXISTING, (Object) shared.toArray(String[]::new));
        String[] tables = listed.unqualified().toArray(String[]::new);
        Optional<String> data = paths.first().equals(common) ? Optional.empty() : schema(link, DATA, tables, tables);
        return new PostgresSearchPath(
                paths.first(), common, false, data.equals(paths.first()) ? Optional.empty() : data);
    }

    private static Optional<String> schema(PostgresSiteConnection link, String query, Object... parameters)
            throws SQLException {
        return link.query(query, row -> row.getString(1), parameters).stream().findFirst();
    }

    /** Where the tables lie for which the file names no schema. */
    Optional<String> current() {
        return data.or(() -> first);
    }

    /** Whether other roles may start in another schema than this. */
    boolean isPrivate(String schema) {
        return first.equals(Optional.of(schema)) && !first.equals(common);
    }

    /**
     * The schemas in which the table may lie, the first that has it counting. Roles that share data get the same answer:
     * a table whose schema the file names is the same for all, and any other for all who start in its schema.
     */
    List<String> homes(InternalTable table, ConfiguredTables listed) {
        return isForAllRoles(table, listed)
                ? Stream.concat(listed.schemas().stream(), common.stream())
                        .distinct()
                        .toList()
                : current().stream().toList();
    }

    /** Whether the table serves data that is the same whatever schema a role starts in. */
    boolean isForAllRoles(InternalTable table, ConfiguredTables listed) {
        return !fromUrl && (table.describesSchema() ? listed.allQualified() : listed.someQualified());
    }
}

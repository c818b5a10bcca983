package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each of the driver's tables in one place for all roles that share the data: its <i>home</i>. A copy in some
 * role's own schema is a <i>stray</i>. It is moved home, or merged into the one there; if its owner may create nothing
 * at home, it stays and serves everybody.
 */
public final class PostgresInternalTables extends InternalTables {
    private static final Logger LOGGER = LoggerFactory.getLogger(PostgresInternalTables.class);
    private static final String COPIES = """
            SELECT nspname, coalesce(obj_description(c.oid, 'pg_class'), ''), pg_table_is_visible(c.oid),
                   has_schema_privilege(n.oid, 'USAGE'), pg_has_role(relowner, 'USAGE'),
                   has_table_privilege(c.oid, 'SELECT'), has_table_privilege(c.oid, 'INSERT'),
                   nspname = pg_get_userbyid(relowner),
                   EXISTS (SELECT FROM pg_catalog.pg_db_role_setting, unnest(setconfig) entry
                           WHERE setrole = relowner AND starts_with(entry, 'search_path=') AND strpos(entry, nspname) > 0),
                   nspname = ANY (homes) OR EXISTS (
                     SELECT FROM pg_catalog.pg_class d JOIN pg_catalog.pg_namespace h ON h.oid = d.relnamespace
                     WHERE h.nspname = ANY (homes) AND d.relkind IN ('r', 'p') AND NOT starts_with(d.relname, 'intarsia_')
                       AND has_table_privilege(c.relowner, d.oid, 'INSERT, UPDATE, DELETE')),
                   EXISTS (SELECT FROM pg_catalog.pg_namespace h
                           WHERE h.nspname = ANY (homes) AND has_schema_privilege(relowner, h.oid, 'CREATE')),
                   EXISTS (SELECT FROM pg_catalog.pg_class d WHERE d.relnamespace = n.oid AND NOT n.nspname = ANY (homes)
                           AND d.relkind IN ('r', 'p') AND NOT starts_with(d.relname, 'intarsia_')),
                   pg_get_userbyid(relowner),
                   EXISTS (SELECT FROM pg_catalog.pg_class d WHERE d.relnamespace = n.oid AND d.relname = ANY (?::name[]))
            FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace, CAST(? AS name[]) homes
            WHERE relname = ?::name AND relkind = 'r' AND relpersistence <> 't' ORDER BY c.oid""";
    private static final String VISIBLE_CATALOG = """
            SELECT nspname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
            WHERE c.oid = to_regclass('intarsia_catalog') AND relkind = 'r'""";
    private static final String GRANTS = """
            SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
            FROM pg_catalog.pg_class, aclexplode(relacl) WHERE oid = to_regclass(?) AND grantee <> relowner""";
    private static final String MAY_CREATE =
            "SELECT has_schema_privilege(oid, 'CREATE') FROM pg_catalog.pg_namespace WHERE nspname = ?";

    /**
     * A table of the name, in some schema.
     *
     * @param reachable whether this role may use its schema
     * @param mine whether this role may do what its owner may
     * @param onOwnersPath whether its owner has a search path of its own, with this schema on it
     * @param sharesData whether its owner may write the federation's data
     * @param movable whether its owner may create tables at home
     * @param besideData whether it lies away from home among other tables, which may be another federation
     * @param besideListed whether its schema has a table that the file lists without a schema
     */
    private record Copy(
            String schema,
            String comment,
            boolean visible,
            boolean reachable,
            boolean mine,
            boolean readable,
            boolean writable,
            boolean inOwnersSchema,
            boolean onOwnersPath,
            boolean sharesData,
            boolean movable,
            boolean besideData,
            String owner,
            boolean besideListed) {}

    /** The copy that counts, and the strays that this role can merge into it. */
    private record Choice(Optional<Copy> chosen, boolean toBeMoved, List<Copy> others) {}

    private final PostgresSiteConnection link;
    private final PostgresConnectionFactory site;
    private final PostgresInternalTableGrants rights;

    PostgresInternalTables(PostgresSiteConnection link, PostgresConnectionFactory site) {
        this.link = link;
        this.site = site;
        this.rights = new PostgresInternalTableGrants(link);
    }

    /** A role whose own copy cannot be merged now goes on with that, so that nothing it has stored is out of sight. */
    @Override
    public Optional<Location> find(InternalTable table) throws SQLException {
        if (table == InternalTable.LOGS) {
            link.requirePrimary("it cannot be the log-site");
        }
        Choice choice = choose(table);
        if (table.keepsState() && own(choice).isPresent()) {
            try {
                choice = link.isStandby() ? choice : gather(table, false);
            } catch (SQLException failure) {
                LOGGER.debug("The copies of {} are not merged", table.tableName(), failure);
            }
            if (own(choice).isPresent()) {
                return Optional.of(locate(table, own(choice).get(), false));
            }
        }
        Optional<Copy> usable = choice.chosen().filter(Copy::reachable);
        if (usable.isEmpty()) {
            return Optional.empty();
        }
        if (table == InternalTable.LOGS && !usable.get().readable()) {
            throw denied(table, usable.get());
        }
        return Optional.of(locate(table, usable.get(), !choice.toBeMoved()));
    }

    @Override
    public Location create(InternalTable table) throws SQLException {
        if (table == InternalTable.LOGS) {
            link.requirePrimary("it cannot be the log-site");
        }
        Choice choice = choose(table);
        if (choice.chosen().isEmpty() || choice.toBeMoved() || !choice.others().isEmpty()) {
            choice = gather(table, true);
        }
        Copy copy = choice.chosen().orElseThrow();
        if (copy.reachable() && !copy.writable()) {
            rights.refresh(table, copy.schema());
            choice = choose(table);
            copy = choice.chosen().orElse(copy);
        }
        if (table.keepsState() && own(choice).isPresent()) {
            copy = own(choice).get();
        } else if (!copy.reachable() || !(copy.writable() || rights.servesReader(table, copy.schema()))) {
            throw denied(table, copy);
        }
        return locate(table, copy, true);
    }

    @Override
    public void followDataRights() throws SQLException {
        for (InternalTable table : InternalTable.COMMON) {
            Choice choice = choose(table);
            if (choice.toBeMoved() || !choice.others().isEmpty()) {
                choice = gather(table, true);
            }
            Optional<Copy> copy = choice.chosen().filter(Copy::mine).filter(Copy::reachable);
            if (copy.isPresent()) {
                inTransaction(() -> install(table, copy.get().schema()));
                if (table == InternalTable.LOCKS) {
                    // A row that somebody has committed there would bar its key for ever.
                    link.executeOnce("DELETE FROM " + name(table, copy.get().schema()));
                }
            }
        }
    }

    /** For a statement that follows {@link #create}. */
    Location location(InternalTable table) {
        return site.location(table);
    }

    private Location locate(InternalTable table, Copy copy, boolean settled) throws SQLException {
        requireKnownFormat(table, copy.comment());
        Location location = new Location(name(table, copy.schema()), settled, copy.writable());
        site.setLocation(table, location);
        return location;
    }

    private Optional<Copy> own(Choice choice) {
        return choice.others().stream()
                .filter(copy -> site.searchPath().isPrivate(copy.schema()))
                .findFirst();
    }

    /** A role that reads its sequences from a catalog further along its path must count them there too. */
    private List<String> homes(InternalTable table) throws SQLException {
        PostgresSearchPath path = site.searchPath();
        List<String> ofCatalog = table == InternalTable.COUNTERS
                        && !path.isForAllRoles(table, site.listed())
                        && path.current().filter(path::isPrivate).isPresent()
                ? link.query(VISIBLE_CATALOG, row -> row.getString(1))
                : List.of();
        return ofCatalog.isEmpty() ? path.homes(table, site.listed()) : ofCatalog;
    }

    private Choice choose(InternalTable table) throws SQLException {
        PostgresSearchPath path = site.searchPath();
        List<String> homes = homes(table);
        List<Copy> copies = copies(table, homes);
        List<Copy> strays = copies.stream()
                .filter(copy -> !homes.contains(copy.schema()) && isStray(table, copy))
                .toList();
        // Where several homes have one, they are different federations'. What this role has stored is in its own.
        Optional<Copy> chosen = copies.stream()
                .filter(copy -> homes.contains(copy.schema()))
                .min(Comparator.comparing((Copy copy) ->
                                !(table.keepsState() && path.current().equals(Optional.of(copy.schema()))))
                        .thenComparing(copy -> homes.indexOf(copy.schema())))
                .or(() -> copies.stream()
                        .filter(copy -> copy.visible() && !strays.contains(copy))
                        .findFirst());
        boolean toBeMoved = false;
        if (chosen.isEmpty() && !strays.isEmpty()) {
            boolean mayCreate = creatable(homes).isPresent();
            chosen = strays.stream()
                    .filter(copy -> !copy.movable() || copy.reachable() || !mayCreate)
                    .findFirst();
            toBeMoved = mayCreate
                    && chosen.filter(Copy::mine).filter(Copy::reachable).isPresent();
        }
        Optional<Copy> kept = chosen;
        return new Choice(
                kept,
                toBeMoved,
                strays.stream()
                        .filter(copy -> copy.mine() && copy.reachable() && !kept.equals(Optional.of(copy)))
                        .toList());
    }

    private boolean isStray(InternalTable table, Copy copy) {
        PostgresSearchPath path = site.searchPath();
        boolean inSomeRolesSchema =
                (copy.inOwnersSchema() || copy.onOwnersPath()) && !path.common().equals(Optional.of(copy.schema()));
        // A role whose schema has none of the listed tables finds them further along its path, where this role does.
        boolean servesSameData = path.isForAllRoles(table, site.listed())
                || (!path.fromUrl() && !site.listed().unqualified().isEmpty() && !copy.besideListed());
        return path.isPrivate(copy.schema())
                || (servesSameData
                        && inSomeRolesSchema
                        && copy.sharesData()
                        && !(table.describesSchema() && copy.besideData()));
    }

    private List<Copy> copies(InternalTable table, List<String> homes) throws SQLException {
        return link.query(
                COPIES,
                row -> new Copy(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        row.getBoolean(4),
                        row.getBoolean(5),
                        row.getBoolean(6),
                        row.getBoolean(7),
                        row.getBoolean(8),
                        row.getBoolean(9),
                        row.getBoolean(10),
                        row.getBoolean(11),
                        row.getBoolean(12),
                        row.getString(13),
                        row.getBoolean(14)),
                site.listed().unqualified().toArray(String[]::new),
                homes.toArray(String[]::new),
                table.tableName());
    }

    /** The home in which this role would create a table. */
    private Optional<String> creatable(List<String> homes) throws SQLException {
        PostgresSearchPath path = site.searchPath();
        for (String schema : Stream.of(path.current().stream(), path.common().stream(), homes.stream())
                .flatMap(schemas -> schemas)
                .filter(homes::contains)
                .distinct()
                .toList()) {
            if (link.holds(MAY_CREATE, schema)) {
                return Optional.of(schema);
            }
        }
        return Optional.empty();
    }

    /** Leaves as few copies as this role can, and at least one. */
    private Choice gather(InternalTable table, boolean mayMove) throws SQLException {
        inTransaction(() -> {
            Choice choice = choose(table);
            if (choice.chosen().isEmpty()) {
                createAnew(table);
                return;
            }
            Copy copy = choice.chosen().get();
            requireKnownFormat(table, copy.comment());
            String schema = copy.schema();
            if (choice.toBeMoved() && mayMove) {
                schema = creatable(homes(table)).orElseThrow();
                link.executeOnce("ALTER TABLE " + name(table, copy.schema()) + " SET SCHEMA " + quoted(schema));
                install(table, schema);
                leave(table, copy, schema);
            } else if (copy.reachable() && !copy.writable()) {
                rights.refresh(table, schema);
            }
            boolean mayMerge = copy.reachable()
                    && (!table.keepsState()
                            || link.holds("SELECT has_table_privilege(?, 'INSERT')", name(table, schema)));
            for (Copy other : mayMerge ? choice.others() : List.<Copy>of()) {
                requireKnownFormat(table, other.comment());
                PostgresInternalTableMerge.merge(link, table, name(table, other.schema()), name(table, schema));
                leave(table, other, schema);
            }
        });
        return choose(table);
    }

    private void createAnew(InternalTable table) throws SQLException {
        Optional<String> home = creatable(homes(table));
        String schema = home.or(site.searchPath()::first).orElse("public");
        try {
            rights.startIn(schema);
            link.executeOnce(String.join("; ", table.creation()));
        } catch (SQLException failure) {
            throw notCreated(table, failure);
        }
        install(table, schema);
    }

    /** Processes of the first release find the table by their search path, which need not lead to its new place. */
    private void leave(InternalTable table, Copy copy, String schema) throws SQLException {
        rights.drop(table, copy.schema());
        if (copy.onOwnersPath() || !site.searchPath().common().equals(Optional.of(schema))) {
            String view = name(table, copy.schema());
            link.executeOnce("CREATE VIEW " + view + " AS TABLE " + name(table, schema) + "; ALTER VIEW " + view
                    + " OWNER TO " + quoted(copy.owner()));
            for (String grant : link.query(
                    GRANTS,
                    row -> "GRANT " + row.getString(1) + " ON " + view + " TO " + row.getString(2),
                    name(table, schema))) {
                link.executeOnce(grant);
            }
        }
    }

    private void install(InternalTable table, String schema) throws SQLException {
        List<String> data = new ArrayList<>(site.listed().schemas());
        homes(table).stream().filter(schema::equals).forEach(data::add);
        if (!site.listed().allQualified()) {
            site.searchPath().current().ifPresent(data::add);
        }
        if (site.searchPath().isForAllRoles(table, site.listed())) {
            site.searchPath().common().ifPresent(data::add);
        }
        rights.install(table, schema, data);
    }

    private interface Change {
        void run() throws SQLException;
    }

    /** One at a time in the database, so that two roles do not each create a table where the other does not look. */
    private void inTransaction(Change change) throws SQLException {
        link.begin(false);
        try {
            link.execute(
                    "SELECT set_config('lock_timeout', ?, true)",
                    site.waitPolicy().toMillis() + "ms");
            link.execute(PostgresInternalTableGrants.TAKE_TURN);
            change.run();
            link.commitForOthers();
        } finally {
            if (!link.isClosed()) {
                link.rollback();
            }
        }
    }

    private static SQLException denied(InternalTable table, Copy copy) {
        String name = name(table, copy.schema());
        String remedy = copy.reachable()
                ? "its rights follow those on the data at this site once its owner has written there through this"
                        + " release; or an administrator can grant them on it"
                : "all roles that write the data must share it, and its owner may create tables nowhere else: GRANT USAGE"
                        + " ON SCHEMA " + quoted(copy.schema()) + " to this role";
        return new SQLException("permission denied for table " + name + "; " + remedy, "42501");
    }

    static String name(InternalTable table, String schema) {
        return quoted(schema) + "." + table.tableName();
    }

    /** The statements that create these tables and give out the rights on them. */
    public static List<String> definitions(List<InternalTable> tables, List<String> schemas) {
        return tables.stream()
                .flatMap(table -> Stream.concat(
                        table.creation().stream(), Stream.of(PostgresInternalTableGrants.installation(table, schemas))))
                .toList();
    }
}

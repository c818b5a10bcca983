package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the rights on a table of the driver's follow those on the data.
 *
 * <p>Only a table's owner can grant, and it may not be running when a role gets its rights. So beside each table stands
 * a function that does the granting as the owner. Anybody may call it, since what it does depends on the catalog alone.
 * The comment on the table's first column lists the data's schemas, and that on the function the roles that it has let
 * in: it takes back no right that an administrator has given.
 */
final class PostgresInternalTableGrants {
    /** The first key of the advisory locks that keep the driver's own upkeep in order. */
    static final int LOCK_CLASS = 0x494E5442;

    /** Held by whoever creates or moves one of the tables, or changes its rights. */
    static final String TAKE_TURN = "SELECT pg_catalog.pg_advisory_xact_lock(" + LOCK_CLASS + ", 0)";

    /** In the functions' bodies, %1$ is the table, %2$ the function for its rights and %3$ the one for readers. */
    private static final String FOLLOW = """
            DECLARE
              own CONSTANT regclass := %1$L;
              admitted CONSTANT text[] := coalesce(obj_description(%2$L::regprocedure, 'pg_proc'), '{<admitted>}');
              for_readers CONSTANT regprocedure := to_regprocedure(%3$L);
              schemas CONSTANT oid[] := ARRAY(
                SELECT oid FROM pg_namespace WHERE nspname = ANY (col_description(own, 1)::name[]));
              each record;
              kept text[] := '{}';
            BEGIN
              PERFORM <turn>;
              FOR each IN
                WITH data AS (
                  SELECT oid, relowner, relacl FROM pg_class c
                  WHERE relnamespace = ANY (schemas) AND relkind IN ('r', 'p', 'v', 'f') AND NOT starts_with(relname, 'intarsia_')
                    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')),
                rights(role, kind) AS (
                  SELECT grantee, privilege_type FROM data, aclexplode(relacl)
                  UNION SELECT grantee, privilege_type FROM data JOIN pg_attribute ON attrelid = data.oid, aclexplode(attacl)
                  UNION SELECT relowner, 'DEFINE' FROM data
                  UNION SELECT grantee, 'DEFINE' FROM pg_namespace, aclexplode(coalesce(nspacl, acldefault('n', nspowner)))
                        WHERE oid = ANY (schemas) AND privilege_type = 'CREATE' AND grantee <> 0
                  UNION SELECT oid, 'SELECT' FROM pg_roles WHERE rolname = 'pg_read_all_data'
                  UNION SELECT grantee, 'has' FROM pg_class, aclexplode(relacl) WHERE oid = own AND privilege_type = 'INSERT'
                  UNION SELECT grantee, 'calls' FROM pg_proc, aclexplode(coalesce(proacl, acldefault('f', proowner)))
                        WHERE oid = for_readers)
                SELECT CASE role WHEN 0 THEN 'PUBLIC' ELSE role::regrole::text END AS name,
                       bool_or(kind IN (<kinds>)) AS writes, bool_or(kind = 'has') AS has,
                       bool_or(kind = 'SELECT') AS reads, bool_or(kind = 'calls') AS calls
                FROM rights WHERE role <> (SELECT relowner FROM pg_class WHERE oid = own) GROUP BY role ORDER BY role
              LOOP
                IF each.writes AND NOT each.has THEN
                  EXECUTE 'GRANT <rights> ON ' || own || ' TO ' || each.name;
                ELSIF each.has AND NOT each.writes AND each.name = ANY (admitted) THEN
                  EXECUTE 'REVOKE <rights> ON ' || own || ' FROM ' || each.name;
                END IF;
                IF each.writes AND (NOT each.has OR each.name = ANY (admitted)) THEN
                  kept := kept || each.name;
                END IF;
                IF for_readers IS NOT NULL AND each.reads <> each.calls THEN
                  EXECUTE CASE WHEN each.reads THEN 'GRANT' ELSE 'REVOKE' END || ' EXECUTE ON FUNCTION ' || for_readers
                    || CASE WHEN each.reads THEN ' TO ' ELSE ' FROM ' END || each.name;
                END IF;
              END LOOP;
              IF kept <> admitted THEN
                EXECUTE 'COMMENT ON FUNCTION ' || %2$L || ' IS ' || quote_literal(kept);
              END IF;
            END""";

    /** A role that writes at another site may have to lock here, where it only reads. Neither function changes a row. */
    private static final String CLAIM =
            "BEGIN INSERT INTO %1$s SELECT unnest($1); DELETE FROM %1$s WHERE lock_key = ANY ($1); END";

    private static final String SHARE_TICKET = "BEGIN INSERT INTO %1$s VALUES ($1, 0) ON CONFLICT DO NOTHING;"
            + " PERFORM FROM %1$s WHERE table_name = $1 FOR SHARE; END";

    /** Works in the current schema, so that the same text serves an administrator. */
    private static final String INSTALL = """
            DO $install$
            DECLARE
              own CONSTANT text := format('%I.<table>', current_schema());
              follow CONSTANT text := own || '_rights()';
              for_readers CONSTANT text := own || '<for readers>';
              schemas CONSTANT name[] := ARRAY(
                SELECT DISTINCT unnest(col_description(own::regclass, 1)::name[] || <schemas>) ORDER BY 1);
              each record;
            BEGIN
              IF schemas IS DISTINCT FROM col_description(own::regclass, 1)::name[] THEN
                EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', own,
                  (SELECT attname FROM pg_attribute WHERE attrelid = own::regclass AND attnum = 1), schemas);
              END IF;
              FOR each IN SELECT name, format(body, own, follow, for_readers) AS body, settings, relowner
                FROM pg_class, (VALUES <functions>) f(name, settings, body) WHERE oid = own::regclass
              LOOP
                CONTINUE WHEN EXISTS (SELECT FROM pg_proc
                  WHERE oid = to_regprocedure(each.name) AND prosrc = each.body AND proowner = each.relowner);
                EXECUTE format('CREATE OR REPLACE FUNCTION %s RETURNS void LANGUAGE plpgsql SECURITY DEFINER'
                  || ' SET search_path = pg_catalog, pg_temp %s AS %L', each.name, each.settings, each.body);
                EXECUTE format('GRANT EXECUTE ON FUNCTION %1$s TO PUBLIC; ALTER FUNCTION %1$s OWNER TO %2$s',
                  each.name, each.relowner::regrole);
              END LOOP;
              EXECUTE 'SELECT ' || follow;
            END $install$""";

    /** Any other function of the name would run with the caller's rights, or those of a stranger. */
    private static final String MAY_CALL = """
            SELECT has_function_privilege(p.oid, 'EXECUTE') FROM pg_catalog.pg_proc p, pg_catalog.pg_class c
            WHERE p.oid = to_regprocedure(?) AND c.oid = to_regclass(?) AND prosecdef AND proowner = relowner""";

    private static final Logger LOGGER = LoggerFactory.getLogger(PostgresInternalTableGrants.class);

    private final PostgresSiteConnection link;

    PostgresInternalTableGrants(PostgresSiteConnection link) {
        this.link = link;
    }

    /** The statement that sets up a table of the current schema, given as SQL the array of the data's schemas. */
    private static String installation(InternalTable table, String schemas) {
        String follow = FOLLOW.replace("<turn>", TAKE_TURN.substring("SELECT ".length()))
                // The first release gave these two to everybody.
                .replace("<admitted>", table.keepsState() ? "" : "PUBLIC")
                .replace(
                        "<kinds>",
                        table == InternalTable.CATALOG
                                ? "'DEFINE'"
                                : "'DEFINE', 'INSERT', 'UPDATE', 'DELETE', 'TRUNCATE'")
                .replace("<rights>", rights(table));
        List<String> functions = new ArrayList<>(List.of("(follow, '', $body$" + follow + "$body$)"));
        if (!table.keepsState()) {
            functions.add("(for_readers, 'SET enable_seqscan = off', $body$"
                    + (table == InternalTable.LOCKS ? CLAIM : SHARE_TICKET) + "$body$)");
        }
        return INSTALL.replace("<table>", table.tableName())
                .replace("<for readers>", readersFunction(table))
                .replace("<functions>", String.join(",\n", functions))
                .replace("<schemas>", schemas);
    }

    /** For an administrator, whose current schema counts among the data's. */
    static String installation(InternalTable table, List<String> schemas) {
        return installation(table, array(schemas) + " || current_schema()");
    }

    /** A dollar sign is escaped, lest a name end the block's quotes. */
    private static String array(List<String> names) {
        return names.stream()
                .map(name ->
                        "E'" + name.replace("\\", "\\\\").replace("'", "''").replace("$", "\\044") + "'")
                .collect(Collectors.joining(", ", "ARRAY[", "]::name[]"));
    }

    private static String rights(InternalTable table) {
        if (table == InternalTable.LOCKS) {
            return "SELECT, INSERT, DELETE";
        } else if (table == InternalTable.TICKETS || table == InternalTable.COUNTERS) {
            return "SELECT, INSERT, UPDATE";
        }
        return table == InternalTable.CATALOG ? "INSERT, UPDATE, DELETE" : "SELECT, INSERT, UPDATE, DELETE";
    }

    private static String readersFunction(InternalTable table) {
        return table == InternalTable.LOCKS ? "_take(bigint[])" : "_take(text)";
    }

    /** Until the transaction ends. */
    void startIn(String schema) throws SQLException {
        link.execute("SELECT set_config('search_path', ?, true)", InternalTables.quoted(schema));
    }

    /** By the table's owner, in a transaction. Without the functions the table still serves its owner. */
    void install(InternalTable table, String schema, List<String> dataSchemas) throws SQLException {
        link.savepoint(SiteConnection.OWN_SAVEPOINT);
        try {
            startIn(schema);
            link.executeOnce(installation(table, array(dataSchemas)));
        } catch (SQLException failure) {
            link.rollbackTo(SiteConnection.OWN_SAVEPOINT);
            LOGGER.warn(
                    "The rights on {} do not follow the data's: {}",
                    table.tableName(),
                    PostgresErrors.error(failure).getMessage());
        }
    }

    /** Gets this role what is due to it. */
    void refresh(InternalTable table, String schema) throws SQLException {
        String name = PostgresInternalTables.name(table, schema);
        if (link.holds(MAY_CALL, name + "_rights()", name)) {
            link.executeOnce("SELECT " + name + "_rights()");
        }
    }

    boolean servesReader(InternalTable table, String schema) throws SQLException {
        String name = PostgresInternalTables.name(table, schema);
        return !table.keepsState() && link.holds(MAY_CALL, name + readersFunction(table), name);
    }

    /** Drops the functions that a table has left behind. */
    void drop(InternalTable table, String schema) throws SQLException {
        String name = PostgresInternalTables.name(table, schema);
        link.executeOnce("DROP FUNCTION IF EXISTS " + name + "_rights(), " + name + readersFunction(table));
    }
}

package io.intarsia.h2.connection;

import io.intarsia.xa.connection.ConfiguredTables;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;

/**
 * The driver's tables on H2, where they lie in the schema that the URL starts in, which is the same for every user.
 *
 * <p>Only an admin can grant, and none may be running when a user gets its rights. So locks and tickets are granted to
 * all, and a constraint, the <i>guard</i>, refuses the rows of whoever has no rights on the data. H2 hides from a user
 * the rights that it has on a whole schema. It proves them by reading the <i>pass</i>, a table that is granted to nobody.
 */
public final class H2InternalTables extends InternalTables {
    /** The marker of each prepared branch. */
    static final InternalTable BRANCHES =
            new InternalTable("TABLE", "branches", "(name VARCHAR(200) PRIMARY KEY, attempt UUID)");

    /** Who has prepared branches since the database was opened. */
    static final InternalTable PREPARERS = new InternalTable(
            "MEMORY TABLE", "preparers", "(owner VARCHAR(100) NOT NULL, since BIGINT NOT NULL) NOT PERSISTENT");

    /** The sessions of transactions that have waited long for a lock. */
    static final InternalTable WAITERS = new InternalTable(
            "MEMORY TABLE",
            "waiters",
            "(session_id INTEGER PRIMARY KEY, label INTEGER NOT NULL, blocked BOOLEAN NOT NULL) NOT PERSISTENT");

    static final List<InternalTable> EXTRA = List.of(BRANCHES, PREPARERS, WAITERS);

    private static final String COMMENT = "SELECT COALESCE(REMARKS, '') FROM INFORMATION_SCHEMA.TABLES"
            + " WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = ?";
    private static final String PASS =
            "CREATE TABLE IF NOT EXISTS intarsia_pass AS SELECT CAST(RANDOM_UUID() AS VARCHAR) AS secret";
    private static final String PASSES =
            "SELECT TABLE_SCHEMA FROM INFORMATION_SCHEMA.TABLES WHERE LOWER(TABLE_NAME) = 'intarsia_pass'";
    private static final String OF_DATA = "LEFT(UPPER(TABLE_NAME), 9) <> 'INTARSIA_'";

    /**
     * No subquery may hold another, or a UNION: H2 would run that as the user who made the constraint. And each must name
     * the user or a variable, or H2 would give one user the answer that it has kept from another.
     */
    private static final String GUARD = """
            ALTER TABLE %1$s ADD CONSTRAINT IF NOT EXISTS %1$s_guard CHECK (CASE
              WHEN CURRENT_USER = %2$s THEN TRUE
              WHEN EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.USERS WHERE IS_ADMIN AND UPPER(USER_NAME) = UPPER(CURRENT_USER)) THEN TRUE
              WHEN EXISTS (SELECT 1 FROM intarsia_pass WHERE secret = @intarsia_pass) THEN TRUE
              WHEN EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.TABLE_PRIVILEGES
                WHERE %3$s AND (UPPER(GRANTEE) = UPPER(CURRENT_USER) OR UPPER(GRANTEE) = 'PUBLIC')) THEN TRUE
              ELSE EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.TABLE_PRIVILEGES, INFORMATION_SCHEMA.ROLES
                WHERE %3$s AND GRANTEE = ROLE_NAME AND ROLE_NAME <> CURRENT_USER)
              END) NOCHECK""";

    private static final String HAS_GUARD = "SELECT TRUE FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS"
            + " WHERE CONSTRAINT_SCHEMA = CURRENT_SCHEMA AND LOWER(CONSTRAINT_NAME) = ?";
    private static final String WRITERS_WITHOUT_COUNTERS = """
            SELECT GRANTEE FROM INFORMATION_SCHEMA.TABLE_PRIVILEGES
            WHERE PRIVILEGE_TYPE <> 'SELECT' AND LEFT(UPPER(TABLE_NAME), 9) <> 'INTARSIA_'
            EXCEPT SELECT GRANTEE FROM INFORMATION_SCHEMA.TABLE_PRIVILEGES
            WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = 'intarsia_counters'""";

    private final H2SiteConnection link;
    private final ConfiguredTables listed;
    private final Set<InternalTable> found = new HashSet<>();

    H2InternalTables(H2SiteConnection link, ConfiguredTables listed) {
        this.link = link;
        this.listed = listed;
    }

    static List<String> definition(InternalTable table) {
        return definition(table, "''");
    }

    /** The guard lets {@code admin}, a literal, pass without a look at the catalog: it is who commits in two phases. */
    private static List<String> definition(InternalTable table, String admin) {
        List<String> statements = new ArrayList<>(table.creation());
        if (!table.keepsState()) {
            boolean locks = table == InternalTable.LOCKS;
            statements.add(0, PASS);
            // A reader too must insert into the locks, which is how it closes the commit gate.
            statements.add(GUARD.formatted(
                    table.tableName(), admin, OF_DATA + (locks ? "" : " AND PRIVILEGE_TYPE <> 'SELECT'")));
            statements.add("GRANT SELECT, INSERT, " + (locks ? "DELETE" : "UPDATE") + " ON " + table.tableName()
                    + " TO PUBLIC");
        }
        return statements;
    }

    /** The schema's tables may have been dropped with the schema, and are looked for each time. */
    @Override
    public Optional<Location> find(InternalTable table) throws SQLException {
        if (table.describesSchema() || !found.contains(table)) {
            List<String> comments = link.query(COMMENT, row -> row.getString(1), table.tableName());
            if (comments.isEmpty()) {
                return Optional.empty();
            }
            requireKnownFormat(table, comments.get(0));
            found.add(table);
        }
        return Optional.of(new Location(table.tableName(), true, true));
    }

    @Override
    public Location create(InternalTable table) throws SQLException {
        if (!exists(table)) {
            try {
                define(table);
            } catch (SQLException failure) {
                // IF NOT EXISTS does not cover two creators at the same moment.
                if (!exists(table)) {
                    throw notCreated(table, failure);
                }
            }
        }
        return find(table).orElseThrow();
    }

    private void define(InternalTable table) throws SQLException {
        String user = link.query("SELECT CURRENT_USER", row -> row.getString(1)).get(0);
        link.executeOnce(String.join("; ", definition(table, "'" + user.replace("'", "''") + "'")));
        if (!table.keepsState()) {
            copyPass();
        } else if (table == InternalTable.COUNTERS) {
            grantCounters();
        }
    }

    @Override
    public void followDataRights() throws SQLException {
        if (!link.isAdmin()) {
            return;
        }
        for (InternalTable table : List.of(InternalTable.LOCKS, InternalTable.TICKETS)) {
            if (link.holds(HAS_GUARD, table.tableName() + "_guard")) {
                copyPass();
            } else if (exists(table)) {
                define(table);
            }
        }
        if (exists(InternalTable.COUNTERS)) {
            grantCounters();
        }
    }

    private void copyPass() throws SQLException {
        for (String wanted : listed.schemas()) {
            for (String schema : link.query(
                    "SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA WHERE UPPER(SCHEMA_NAME) = UPPER(?) EXCEPT "
                            + PASSES,
                    row -> row.getString(1),
                    wanted)) {
                link.executeOnce(
                        "CREATE TABLE IF NOT EXISTS " + quoted(schema) + ".intarsia_pass AS TABLE intarsia_pass");
            }
        }
    }

    /** A guard will not do here: whoever reads a whole schema has the pass, and must not move a sequence. */
    private void grantCounters() throws SQLException {
        for (String writer : link.query(WRITERS_WITHOUT_COUNTERS, row -> row.getString(1))) {
            link.executeOnce("GRANT SELECT, INSERT, UPDATE ON intarsia_counters TO " + quoted(writer));
        }
    }

    /** Changes a table that has a guard. */
    int pastGuard(String sql, Object parameter) throws SQLException {
        for (boolean shown = false; ; shown = true) {
            try {
                return link.execute(sql, parameter);
            } catch (SQLException failure) {
                if (failure.getErrorCode() != ErrorCode.CHECK_CONSTRAINT_VIOLATED_1) {
                    throw failure;
                }
                if (shown || !showPass()) {
                    throw new SQLException(
                            "permission denied for intarsia_locks or intarsia_tickets, which admit only users with rights on the data",
                            "42501");
                }
            }
        }
    }

    private boolean showPass() throws SQLException {
        for (String schema : link.query(PASSES, row -> row.getString(1))) {
            try {
                link.executeOnce("SET @intarsia_pass = (SELECT secret FROM " + quoted(schema) + ".intarsia_pass)");
                return true;
            } catch (SQLException failure) {
                if (failure.getErrorCode() != ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1) {
                    throw failure;
                }
            }
        }
        return false;
    }

    /** The statements that create these tables, and those that only H2 needs. */
    public static List<String> definitions(List<InternalTable> tables) {
        return Stream.concat(tables.stream(), EXTRA.stream())
                .flatMap(table -> definition(table).stream())
                .distinct()
                .toList();
    }
}

package io.intarsia.xa.engine;

import io.intarsia.config.Engine;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.Set;

/** Finds and creates {@link OwnTable}s on one connection. */
public final class OwnTables {
    private static final String POSTGRES_COMMENT =
            "SELECT coalesce(obj_description(oid, 'pg_class'), '') FROM pg_catalog.pg_class WHERE oid = to_regclass(?)";
    private static final String H2_COMMENT = "SELECT COALESCE(REMARKS, '') FROM INFORMATION_SCHEMA.TABLES"
            + " WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = ?";

    private final Link link;
    private final Engine engine;
    private final Set<OwnTable> found = EnumSet.noneOf(OwnTable.class);

    OwnTables(Link link, Engine engine) {
        this.link = link;
        this.engine = engine;
    }

    public boolean exists(OwnTable table) throws SQLException {
        if (found.contains(table)) {
            return true;
        }
        for (String comment : link.query(
                engine == Engine.H2 ? H2_COMMENT : POSTGRES_COMMENT, row -> row.getString(1), table.tableName())) {
            if (comment.startsWith("Intarsia format") && !comment.equals(OwnTable.FORMAT)) {
                throw new SQLException(
                        "table " + table.tableName() + " is in " + comment
                                + ", which a later release wrote; upgrade the driver",
                        "55000");
            }
            found.add(table);
        }
        return found.contains(table);
    }

    /** Needs auto-commit mode. */
    public void create(OwnTable table) throws SQLException {
        if (exists(table)) {
            return;
        }
        try {
            link.executeOnce(String.join("; ", table.definition(engine)));
        } catch (SQLException failure) {
            // IF NOT EXISTS does not cover two creators at the same moment.
            if (!exists(table)) {
                throw new SQLException(
                        "table " + table.tableName()
                                + " is needed and could not be created; `intarsia check --ddl` prints its"
                                + " definition for an administrator: " + failure.getMessage(),
                        failure.getSQLState(),
                        failure.getErrorCode(),
                        failure);
            }
        }
    }
}

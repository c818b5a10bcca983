package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.util.Optional;

/** Finds and creates {@link InternalTable}s on one connection, and gives them the rights that the data has. */
public abstract class InternalTables {
    /**
     * Where a table lies.
     *
     * @param name as SQL
     * @param settled false if the first writer will move it
     * @param writable whether the site lets this user insert into it
     */
    public record Location(String name, boolean settled, boolean writable) {}

    /** Creates nothing. */
    public abstract Optional<Location> find(InternalTable table) throws SQLException;

    /** Makes the table ready for this user to work with. Needs auto-commit mode. */
    public abstract Location create(InternalTable table) throws SQLException;

    /** Brings the rights on the tables that this user owns in line with those on the data. Needs auto-commit mode. */
    public abstract void followDataRights() throws SQLException;

    public boolean exists(InternalTable table) throws SQLException {
        return find(table).isPresent();
    }

    protected static void requireKnownFormat(InternalTable table, String comment) throws SQLException {
        if (comment.startsWith("Intarsia format") && !comment.equals(InternalTable.FORMAT)) {
            throw new SQLException(
                    "table " + table.tableName() + " is in " + comment
                            + ", which a later release wrote; upgrade the driver",
                    "55000");
        }
    }

    protected static SQLException notCreated(InternalTable table, SQLException failure) {
        return new SQLException(
                "table " + table.tableName()
                        + " is needed and could not be created; `intarsia check --ddl` prints its"
                        + " definition for an administrator: " + failure.getMessage(),
                failure.getSQLState(),
                failure.getErrorCode(),
                failure);
    }

    public static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}

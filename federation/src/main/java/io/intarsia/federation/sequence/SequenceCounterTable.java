package io.intarsia.federation.sequence;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.site.Site;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/**
 * The table at the default site that says where each sequence stands. It is created when the first value is drawn.
 * Each change is a transaction of its own, and durable before a value that depends on it is used.
 */
public final class SequenceCounterTable {
    private static final int FORMAT = 1;

    private final Site site;

    SequenceCounterTable(Site site) {
        this.site = site;
    }

    /** Empty if nobody has used the sequence yet. */
    Optional<SequencePosition> read(String id) {
        try {
            return readFrom(located(), id);
        } catch (SqlError failure) {
            if (failure.is(SqlState.UNDEFINED_TABLE)) {
                // It has been moved or dropped since it was found, and is looked for anew.
                return readFrom(located(), id);
            } else if (failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                // This brings the rights on it up to date with those on the data.
                return readFrom(site.require(InternalTable.COUNTERS), id);
            }
            throw failure;
        }
    }

    /** Reading must need no right to write. */
    private String located() {
        return site.find(InternalTable.COUNTERS).orElseGet(() -> site.require(InternalTable.COUNTERS));
    }

    private Optional<SequencePosition> readFrom(String table, String id) {
        return site.aside(connection -> read(connection, table, id));
    }

    private static Optional<SequencePosition> read(Connection connection, String table, String id) throws SQLException {
        try (PreparedStatement query =
                connection.prepareStatement("SELECT format, last_value, called FROM " + table + " WHERE id = ?")) {
            query.setString(1, id);
            try (ResultSet row = query.executeQuery()) {
                if (!row.next()) {
                    return Optional.empty();
                }
                if (row.getInt(1) != FORMAT) {
                    throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("table intarsia_counters holds format "
                            + row.getInt(1) + ", which a later release wrote; upgrade the driver");
                }
                return Optional.of(new SequencePosition(row.getLong(2), row.getBoolean(3)));
            }
        }
    }

    /** Moves a sequence, and returns true, unless it no longer stands where it was read. */
    boolean move(String id, Optional<SequencePosition> from, SequencePosition to) {
        String table = site.require(InternalTable.COUNTERS);
        try {
            return 1
                    == site.commitAside(connection -> from.isEmpty()
                            ? execute(
                                    connection,
                                    "INSERT INTO " + table + " VALUES (?, ?, ?, ?)",
                                    id,
                                    FORMAT,
                                    to.value(),
                                    to.called())
                            : execute(
                                    connection,
                                    "UPDATE " + table
                                            + " SET last_value = ?, called = ? WHERE id = ? AND last_value = ? AND called = ?",
                                    to.value(),
                                    to.called(),
                                    id,
                                    from.get().value(),
                                    from.get().called()));
        } catch (SqlError failure) {
            if (failure.is(SqlState.UNIQUE_VIOLATION)
                    || failure.is(SqlState.LOCK_NOT_AVAILABLE)
                    || failure.is(SqlState.SERIALIZATION_FAILURE)) {
                return false;
            }
            throw failure;
        }
    }

    private static int execute(Connection connection, String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int index = 0; index < values.length; index++) {
                statement.setObject(index + 1, values[index]);
            }
            return statement.executeUpdate();
        }
    }
}

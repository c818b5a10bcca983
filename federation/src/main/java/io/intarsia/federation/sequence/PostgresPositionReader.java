package io.intarsia.federation.sequence;

import io.intarsia.federation.catalog.Place;
import io.intarsia.rewriter.schema.Sequence;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;

/**
 * Reads a PostgreSQL sequence with whatever right the user has on it. SELECT shows all. USAGE shows the last value, but not
 * where a restarted sequence will begin; that, and UPDATE alone, take a {@code nextval}.
 */
final class PostgresPositionReader implements PositionReader {
    private static final String BY_RIGHTS = """
            select has_sequence_privilege(s, 'select'), last,
                   case when last is null and ? and not has_sequence_privilege(s, 'select')
                             and has_sequence_privilege(s, 'usage, update') then nextval(s) end
            from cast(? as regclass) s,
                 lateral (select case when has_sequence_privilege(s, 'usage') then pg_sequence_last_value(s) end) seen (last)""";

    @Override
    public Optional<Position> read(Connection connection, Place copy, String column, Sequence own, boolean mayDraw)
            throws SQLException {
        String name = own.adopted().orElseThrow().name();
        try (PreparedStatement query = connection.prepareStatement(BY_RIGHTS)) {
            query.setBoolean(1, mayDraw);
            query.setString(2, name);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                Optional<Long> drawn = Optional.ofNullable(row.getObject(3, Long.class));
                return row.getBoolean(1)
                        ? Optional.of(select(connection, name))
                        : Optional.ofNullable(row.getObject(2, Long.class))
                                .map(last -> new Position(last, true))
                                .or(() -> drawn.map(value -> new Position(value, false)));
            }
        }
    }

    private static Position select(Connection connection, String name) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select last_value, is_called from " + name)) {
            row.next();
            return new Position(row.getLong(1), row.getBoolean(2));
        }
    }
}

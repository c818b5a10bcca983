package io.intarsia.federation.sequence;

import io.intarsia.federation.catalog.Place;
import io.intarsia.rewriter.schema.Sequence;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/** H2 shows every user the next value of a sequence or an identity, and null once there is none. */
final class H2PositionReader implements PositionReader {
    private static final String OF_SEQUENCE = """
            SELECT BASE_VALUE FROM INFORMATION_SCHEMA.SEQUENCES
            WHERE QUOTE_IDENT(SEQUENCE_SCHEMA) || '.' || QUOTE_IDENT(SEQUENCE_NAME) = ?""";
    private static final String OF_IDENTITY = """
            SELECT IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS WHERE IS_IDENTITY = 'YES'
            AND QUOTE_IDENT(TABLE_SCHEMA) || '.' || QUOTE_IDENT(TABLE_NAME) || '.' || QUOTE_IDENT(COLUMN_NAME) = ?""";

    @Override
    public Optional<Position> read(Connection connection, Place copy, String column, Sequence own, boolean mayDraw)
            throws SQLException {
        try (PreparedStatement query =
                connection.prepareStatement(own.adopted().isPresent() ? OF_SEQUENCE : OF_IDENTITY)) {
            query.setString(
                    1,
                    own.adopted()
                            .map(Sequence.Adopted::name)
                            .orElseGet(() ->
                                    copy.sqlName() + "." + copy.storage(column).name()));
            try (ResultSet row = query.executeQuery()) {
                if (!row.next()) {
                    return Optional.empty();
                }
                long next = row.getLong(1);
                Sequence.Options options = own.options();
                return Optional.of(
                        row.wasNull()
                                ? new Position(options.increment() > 0 ? options.maximum() : options.minimum(), true)
                                : new Position(next, false));
            }
        }
    }
}

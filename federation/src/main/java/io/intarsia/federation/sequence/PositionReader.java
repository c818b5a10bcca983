package io.intarsia.federation.sequence;

import io.intarsia.config.Engine;
import io.intarsia.federation.catalog.Place;
import io.intarsia.rewriter.schema.Sequence;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** One engine's way to learn where the sequence stands that feeds a column of one of its tables. */
sealed interface PositionReader permits PostgresPositionReader, H2PositionReader {
    static PositionReader of(Engine engine) {
        return switch (engine) {
            case POSTGRESQL -> new PostgresPositionReader();
            case H2 -> new H2PositionReader();
        };
    }

    /**
     * Values that sessions of the site have cached count as handed out.
     *
     * @param mayDraw whether a value may be drawn to find out, for a user who may not just look
     * @return empty if the site does not tell this user
     */
    Optional<Position> read(Connection connection, Place copy, String column, Sequence own, boolean mayDraw)
            throws SQLException;
}

package io.intarsia.xa.engine;

import java.sql.SQLException;

/** Makes the connections to one site. */
@FunctionalInterface
public interface Connector {
    Link connect() throws SQLException;

    /** Whether the site has several servers, so that {@link #lookForPromotion} should be called now and then. */
    default boolean mayFailOver() {
        return false;
    }

    /** Afterwards some connections may be {@linkplain Link#isSuperseded superseded}. */
    default void lookForPromotion() {}

    default void close() {}
}

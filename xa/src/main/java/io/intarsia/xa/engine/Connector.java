package io.intarsia.xa.engine;

import java.sql.SQLException;

/** Makes the connections to one site. */
@FunctionalInterface
public interface Connector {
    Link connect() throws SQLException;
}

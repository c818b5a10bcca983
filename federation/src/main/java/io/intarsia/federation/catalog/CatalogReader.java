package io.intarsia.federation.catalog;

import java.sql.Connection;
import java.sql.SQLException;

/** Reads the tables, types, sequences and other objects of a site, in PostgreSQL's terms. It changes nothing there. */
@FunctionalInterface
public interface CatalogReader {
    SiteCatalog read(Connection connection, SiteCatalog.Request request) throws SQLException;
}

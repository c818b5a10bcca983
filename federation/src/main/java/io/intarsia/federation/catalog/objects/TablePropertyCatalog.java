package io.intarsia.federation.catalog.objects;

import io.intarsia.federation.catalog.objects.TableProperties.Grant;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One engine's way to read {@link TableProperties}, and to give a new table the rights of an old one. */
public interface TablePropertyCatalog {
    /** The table is named as in the site's SQL. */
    TableProperties read(Connection connection, String table) throws SQLException;

    /** The folded names of the site's users and roles. */
    Set<String> roles(Connection connection) throws SQLException;

    /**
     * The statements that give a right, which are none if it has no meaning here; empty if the site cannot give it.
     *
     * @param grantee as in the site's SQL
     */
    Optional<List<String>> grant(Grant grant, String table, String grantee);
}

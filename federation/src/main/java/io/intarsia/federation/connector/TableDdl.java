package io.intarsia.federation.connector;

import io.intarsia.federation.catalog.PhysicalTable;
import java.util.List;
import java.util.Optional;

/** One engine's statements about whole tables. A table's name is given as in the site's SQL. */
public interface TableDdl {
    /** Keeps others from writing until the transaction ends. Empty if the engine has no such lock. */
    Optional<String> lockAgainstWriters(String table);

    /** Empties the tables, in this order, in a way that can be rolled back. */
    List<String> truncate(List<String> tables);

    /** Whether triggers take {@link #truncate} for a DELETE. */
    boolean truncatesByDeleting();

    String analyze(String table);

    String comment(String table, Optional<String> text);

    /** Gives a table, if it exists, the name of another place in its schema. */
    String renameIfExists(String table, PhysicalTable target);

    /**
     * A query for the objects that would be lost with some tables, which it takes as one array of names. Its columns are
     * the object's name, whether it is a plain view of the default schema, and then that view's query in PostgreSQL's SQL.
     */
    String dependentsQuery();
}

package io.intarsia.federation.connector;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import java.util.List;
import java.util.Optional;

/** Changes the definitions of a site's tables. */
public interface ConnectorDdl {
    /**
     * Starts the DDL for one copy.
     *
     * @param table the table as it will be
     * @param held the columns that the copy is to have
     */
    CopyDdlBuilder copy(SchemaSnapshot schema, PhysicalTable place, TableDefinition table, List<String> held);

    TableDdl tables();

    /** Empty if the engine has no enums and extensions like PostgreSQL's. */
    Optional<TypeDdl> types();

    /** Empty if DDL commits and rolls back with its transaction. */
    Optional<AutoCommitDdl> autoCommit();

    default boolean isTransactional() {
        return autoCommit().isEmpty();
    }

    /** A way to give a copy's column a new type. Empty if the site computes the new values as PostgreSQL does. */
    Optional<ColumnConversion> conversion(PhysicalTable place, ColumnDefinition after);
}

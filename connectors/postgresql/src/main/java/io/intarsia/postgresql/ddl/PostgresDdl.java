package io.intarsia.postgresql.ddl;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.connector.AutoCommitDdl;
import io.intarsia.federation.connector.ColumnConversion;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.federation.connector.TypeDdl;
import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import java.util.List;
import java.util.Optional;

/** The DDL of PostgreSQL sites. */
public final class PostgresDdl implements ConnectorDdl {
    @Override
    public CopyDdlBuilder copy(SchemaSnapshot schema, PhysicalTable place, TableDefinition table, List<String> held) {
        return new PostgresCopyDdlBuilder(schema, place, table, held);
    }

    @Override
    public TableDdl tables() {
        return new PostgresTableDdl();
    }

    @Override
    public Optional<TypeDdl> types() {
        return Optional.of(new PostgresTypeDdl());
    }

    @Override
    public Optional<AutoCommitDdl> autoCommit() {
        return Optional.empty();
    }

    @Override
    public Optional<ColumnConversion> conversion(PhysicalTable place, ColumnDefinition after) {
        return Optional.empty();
    }
}

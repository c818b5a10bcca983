package io.intarsia.federation.define;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.xa.site.Site;
import java.util.List;
import java.util.Optional;

/** The sites' DDL for those who build copies outside a DDL statement. */
public final class CopyDdlScripts {
    private CopyDdlScripts() {}

    /** Creates a copy with all that it gets from CREATE TABLE but foreign keys. */
    public static List<String> createCopy(
            SchemaSnapshot schema, PhysicalTable place, TableDefinition table, List<String> columns) {
        CopyDdlBuilder copy = place.connector().ddl().copy(schema, place, table.withForeignKeys(List.of()), columns);
        copy.create();
        return copy.steps().stream().map(DdlStep::sql).toList();
    }

    /** Gives the constraints and indexes of a copy that was created under another name the names that they have at its place. */
    public static List<String> renameObjects(
            SchemaSnapshot schema, PhysicalTable created, PhysicalTable target, TableDefinition table) {
        StoredTable stored = created.stored().orElseThrow();
        PhysicalTable renamed = new PhysicalTable(
                target.location(),
                target.connector(),
                target.traits(),
                Optional.of(stored.renamed(target.sqlName())),
                Optional.empty());
        CopyDdlBuilder copy = target.connector().ddl().copy(schema, renamed, table, List.of());
        table.indexes()
                .forEach(index -> created.index(index)
                        .ifPresent(own -> copy.renameIndex(own, created.physicalName(index.name()), index.name())));
        table.checks()
                .forEach(check ->
                        created.check(check).ifPresent(own -> copy.renameObject(own.name(), check.name(), true)));
        return copy.steps().stream().map(DdlStep::sql).toList();
    }

    /** Runs one statement at a site and commits it durably. */
    public static void commit(Site site, String sql) {
        site.commitAside(connection -> DdlStep.execute(connection, sql));
    }
}

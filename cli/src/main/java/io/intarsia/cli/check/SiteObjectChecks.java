package io.intarsia.cli.check;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.RelationDescription;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists the statements that the sites' views, functions, triggers, policies and constraints make the driver refuse.
 *
 * @param report takes those that are always refused
 * @param caution takes those that are refused only for some rows
 */
public record SiteObjectChecks(SchemaSnapshot schema, Consumer<CheckFinding> report, Consumer<CheckFinding> caution) {
    public void run() {
        Stream.concat(schema.describe().stream().flatMap(this::restrictions), schema.functionRestrictions().stream())
                .distinct()
                .collect(Collectors.groupingBy(
                        restriction -> List.of(restriction.refused(), restriction.remedy()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(this::tell);
        schema.encodingCautions().forEach(text -> caution.accept(CheckFinding.of("Note: " + text)));
    }

    /** Takes the restrictions that differ only in their causes, such as one trigger's at each site. */
    private void tell(List<StatementRestriction> alike) {
        StatementRestriction first = alike.get(0);
        (first.outright() ? report : caution)
                .accept(CheckFinding.of(
                        (first.outright() ? "" : "Note: ") + first.refused() + " is refused:",
                        alike.stream().map(StatementRestriction::cause).toList(),
                        first.remedy() + "."));
    }

    private Stream<StatementRestriction> restrictions(RelationDescription relation) {
        SchemaTableName name = relation.definition().name();
        try {
            Stream<StatementRestriction> ofTable = schema.table(name).stream()
                    .flatMap(table -> WritableTables.of(schema).get(table).restrictions().list().stream());
            return Stream.of(schema.siteViews().restrictions(name), ofTable, schema.columnRestrictions(name))
                    .flatMap(restrictions -> restrictions)
                    .toList()
                    .stream();
        } catch (SqlError reportedWithTheLayout) {
            return Stream.empty();
        }
    }
}

package io.intarsia.cli.check;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.Description;
import io.intarsia.federation.catalog.Restriction;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.write.table.StoredTables;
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
public record ObjectChecks(Snapshot schema, Consumer<Finding> report, Consumer<Finding> caution) {
    public void run() {
        Stream.concat(schema.describe().stream().flatMap(this::restrictions), schema.functionRestrictions().stream())
                .distinct()
                .collect(Collectors.groupingBy(
                        restriction -> List.of(restriction.refused(), restriction.remedy()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(this::tell);
        schema.encodingCautions().forEach(text -> caution.accept(Finding.of("Note: " + text)));
    }

    /** Takes the restrictions that differ only in their causes, such as one trigger's at each site. */
    private void tell(List<Restriction> alike) {
        Restriction first = alike.get(0);
        (first.outright() ? report : caution)
                .accept(Finding.of(
                        (first.outright() ? "" : "Note: ") + first.refused() + " is refused:",
                        alike.stream().map(Restriction::cause).toList(),
                        first.remedy() + "."));
    }

    private Stream<Restriction> restrictions(Description relation) {
        String name = relation.definition().name();
        try {
            Stream<Restriction> ofTable = schema.table(name).stream()
                    .flatMap(table -> StoredTables.of(schema).get(table).restrictions().list().stream());
            return Stream.of(schema.siteViews().restrictions(name), ofTable, schema.columnRestrictions(name))
                    .flatMap(restrictions -> restrictions)
                    .toList()
                    .stream();
        } catch (SqlError reportedWithTheLayout) {
            return Stream.empty();
        }
    }
}

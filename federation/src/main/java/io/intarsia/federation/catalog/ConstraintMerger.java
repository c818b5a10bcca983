package io.intarsia.federation.catalog;

import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ObjectNames;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds a table's indexes and constraints among those of its copies and its note. A key or a check that only some copies
 * have is not the table's: fragments often have a check of their own.
 */
final class ConstraintMerger {
    private final SchemaDefinitions definitions;
    private final TableDefinition table;
    private final List<PhysicalTable> places;
    private final List<PhysicalTable> present;
    private final Set<String> names = new HashSet<>();

    ConstraintMerger(SchemaDefinitions definitions, TableDefinition table, List<PhysicalTable> places) {
        this.definitions = definitions;
        this.table = table;
        this.places = places;
        this.present = places.stream()
                .filter(place -> place.stored().isPresent())
                .sorted(Comparator.comparing(place -> !place.has(SiteCapability.EXACT_DEFINITIONS)))
                .toList();
    }

    TableDefinition complete(Optional<TableDefinition> note) {
        TableDefinition noted = note.orElse(table);
        return table.withIndexes(indexes(noted)).withChecks(checks(noted)).withForeignKeys(foreignKeys(noted));
    }

    private List<IndexDefinition> indexes(TableDefinition noted) {
        List<IndexDefinition> found = new ArrayList<>();
        for (IndexDefinition index : noted.indexes()) {
            List<PhysicalTable> able = holding(noted.columnsIn(index))
                    .filter(place -> index.simple() || place.has(SiteCapability.COMPUTED_INDEXES))
                    .toList();
            if (hasColumns(noted.columnsIn(index))
                    && (able.isEmpty()
                            || able.stream()
                                    .anyMatch(place -> place.index(index).isPresent()))) {
                found.add(index);
                names.add(index.name());
            }
        }
        for (PhysicalTable place : present) {
            for (IndexDefinition own : own(place).indexes()) {
                boolean known =
                        found.stream().anyMatch(index -> place.index(index).equals(Optional.of(own)));
                IndexDefinition index = own.named(
                        name(place, own.name(), () -> ObjectNames.choose(table.name(), own, names::contains)));
                if (!known && hasColumns(own.columns()) && isEverywhere(index, place) && names.add(index.name())) {
                    found.add(index);
                }
            }
        }
        return found;
    }

    private boolean isEverywhere(IndexDefinition index, PhysicalTable source) {
        if (index.kind() == IndexDefinition.Kind.PRIMARY_KEY) {
            for (PhysicalTable place : present) {
                if (!Set.copyOf(own(place).keyColumns()).equals(Set.copyOf(index.columns()))) {
                    throw TableDefinitionMerger.disagreement(
                            place, "does not have the primary key " + index.columns() + " of " + source);
                }
            }
            return present.get(0).equals(source);
        }
        return !index.unique()
                || holding(table.columnsIn(index))
                        .allMatch(place -> place.index(index)
                                        .filter(IndexDefinition::unique)
                                        .isPresent()
                                || own(place).indexes().stream()
                                        .anyMatch(own -> own.unique()
                                                && own.simple()
                                                && own.items().equals(index.items())));
    }

    private List<CheckDefinition> checks(TableDefinition noted) {
        List<CheckDefinition> found = new ArrayList<>();
        noted.checks().stream()
                .filter(check -> hasColumns(noted.columnsIn(check.condition())))
                .forEach(found::add);
        found.forEach(check -> names.add(check.name()));
        for (PhysicalTable place : present.size() == places.size() ? present : List.<PhysicalTable>of()) {
            for (CheckDefinition own : own(place).checks()) {
                List<String> columns = table.columnsIn(own.condition());
                List<String> outline = SqlText.outline(own.condition());
                if (found.stream()
                                .noneMatch(check -> place.bears(own.name(), check.name())
                                        || SqlText.outline(check.condition()).equals(outline))
                        && holding(columns)
                                .allMatch(other -> own(other).checks().stream()
                                        .anyMatch(check -> SqlText.outline(check.condition())
                                                .equals(outline)))) {
                    String name = name(
                            place,
                            own.name(),
                            () -> ObjectNames.choose(
                                    table.name(), columns.size() == 1 ? columns : List.of(), "check", names::contains));
                    names.add(name);
                    found.add(new CheckDefinition(name, own.condition()));
                }
            }
        }
        return found;
    }

    /** The note's foreign keys, each with whether the sites enforce it. */
    List<ForeignKey> noted(TableDefinition noted) {
        return noted.foreignKeys().stream()
                .filter(key -> hasColumns(key.columns()))
                .map(this::withEnforcement)
                .toList();
    }

    private List<ForeignKey> foreignKeys(TableDefinition noted) {
        List<ForeignKey> found = new ArrayList<>(noted(noted));
        found.forEach(key -> names.add(key.name()));
        for (PhysicalTable place : present) {
            for (ForeignKey own : own(place).foreignKeys()) {
                Optional<SchemaTableName> referenced =
                        definitions.tableStoredAs(place.site(), place.traits().key(own.referencedTable()));
                if (referenced.isPresent()
                        && hasColumns(own.columns())
                        && found.stream().noneMatch(key -> place.foreignKey(key).equals(Optional.of(own)))) {
                    String name = name(
                            place,
                            own.name(),
                            () -> ObjectNames.choose(table.name(), own.columns(), "fkey", names::contains));
                    if (names.add(name)) {
                        found.add(withEnforcement(own.named(name).between(table.name(), referenced.get())));
                    }
                }
            }
        }
        return found;
    }

    private ForeignKey withEnforcement(ForeignKey key) {
        List<PhysicalTable> holders = holding(key.columns()).toList();
        long having = holders.stream()
                .filter(place -> place.foreignKey(key).isPresent())
                .count();
        return key.atSites(having > 0 && having == holders.size() && present.size() == places.size(), having > 0);
    }

    private String name(PhysicalTable place, String own, Supplier<String> conventional) {
        return place.traits().isMadeUp(own)
                ? conventional.get()
                : ObjectNames.virtual(
                        own, table.name().name(), place.location().name().table());
    }

    private boolean hasColumns(List<String> columns) {
        return columns.stream().allMatch(column -> table.column(column).isPresent());
    }

    private Stream<PhysicalTable> holding(List<String> columns) {
        return present.stream().filter(place -> place.holds(columns));
    }

    private static TableDefinition own(PhysicalTable place) {
        return place.stored().orElseThrow().definition();
    }
}

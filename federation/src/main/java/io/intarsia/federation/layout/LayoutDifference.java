package io.intarsia.federation.layout;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.FragmentPredicateBinder;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the file's layout of a table differs in meaning from the recorded one. Copies are matched by their physical tables, so
 * the names and the order of fragments and sites do not count.
 */
final class LayoutDifference {
    /** A recorded copy. Its name bears the file's name for the site, or the label if the file lacks that site. */
    record RecordedCopy(FragmentLayout fragment, PhysicalName name, boolean siteInFile) {}

    private final SchemaSnapshot schema;
    private final LayoutRecord recorded;
    private final SiteLabels labels;
    private final TableLayout layout;
    private final Map<List<String>, RecordedCopy> copies = new LinkedHashMap<>();
    private final List<PhysicalTable> places;

    /** The table is the recorded one, unless the file has renamed it. */
    LayoutDifference(SchemaSnapshot schema, LayoutRecord recorded, SiteLabels labels, SchemaTableName table) {
        this.schema = schema;
        this.recorded = recorded;
        this.labels = labels;
        this.layout = schema.definitions().locations().table(table);
        this.places = schema.definitions().places(table);
        for (FragmentLayout fragment : recorded.layout().fragments()) {
            for (String label : fragment.sites()) {
                Optional<String> site = labels.siteOf(label);
                PhysicalName name = PhysicalName.of(fragment.table(), site.orElse(label));
                copies.put(address(label, fragment.table()), new RecordedCopy(fragment, name, site.isPresent()));
            }
        }
    }

    /** As {@link PhysicalTable#address}; at a site that the file lacks, like none of those. */
    private List<String> address(String label, String table) {
        return labels.siteOf(label)
                .map(site -> schema.definitions().traits(site).address(PhysicalName.of(table, site)))
                .orElse(List.of("", label, table));
    }

    SchemaTableName table() {
        return TableLocations.nameOf(layout.name());
    }

    TableLayout layout() {
        return layout;
    }

    List<RecordedCopy> recordedCopies() {
        return List.copyOf(copies.values());
    }

    /** The recorded copies that the file does not have. */
    List<RecordedCopy> leftOut() {
        Map<List<String>, RecordedCopy> rest = new LinkedHashMap<>(copies);
        places.forEach(place -> rest.remove(place.address()));
        return List.copyOf(rest.values());
    }

    /** Whether the file has any recorded copy. */
    boolean sharesCopies() {
        return places.stream().anyMatch(place -> copies.containsKey(place.address()));
    }

    /** The recorded fragment to which a copy of the file belonged. */
    Optional<FragmentLayout> formerly(PhysicalTable place) {
        return Optional.ofNullable(copies.get(place.address())).map(RecordedCopy::fragment);
    }

    /** The file's fragments that may not be just what the record says, in their copies, rows or columns. */
    List<Fragment> changed(Table table) {
        Optional<FragmentPredicateBinder> predicates = recordedPredicates(table);
        List<Fragment> changed = new ArrayList<>();
        for (Fragment fragment : table.fragments()) {
            List<Optional<FragmentLayout>> former =
                    placesOf(fragment).map(this::formerly).distinct().toList();
            boolean same = former.size() == 1
                    && former.get(0)
                            .filter(old -> hasSameOwner(
                                            placesOf(fragment)
                                                    .findFirst()
                                                    .orElseThrow()
                                                    .fragment(),
                                            old)
                                    && heldBefore(old, table).equals(heldNow(fragment, table))
                                    && predicates
                                            .filter(all -> selectsSameRows(all.of(old), fragment, table))
                                            .isPresent())
                            .isPresent();
            if (!same) {
                changed.add(fragment);
            }
        }
        return changed;
    }

    Stream<PhysicalTable> placesOf(Fragment fragment) {
        return places.stream().filter(place -> place.fragment().name().equals(fragment.name()));
    }

    /** The columns that the file expects of a copy, and that were kept up to date elsewhere and not there. */
    List<String> columnsGained(PhysicalTable place, Fragment fragment, Table table) {
        return formerly(place).stream()
                .flatMap(old -> heldNow(fragment, table).stream()
                        .filter(column -> !heldBefore(old, table).contains(column)))
                .sorted()
                .toList();
    }

    /** Among the columns that both the record and the table have. */
    private Set<String> heldBefore(FragmentLayout old, Table table) {
        Set<String> columns = known(table);
        columns.retainAll(recorded.held().getOrDefault(old.name(), List.copyOf(columns)));
        return columns;
    }

    private Set<String> heldNow(Fragment fragment, Table table) {
        Set<String> columns = known(table);
        columns.retainAll(fragment.columns().stream().map(TableColumn::name).toList());
        return columns;
    }

    private Set<String> known(Table table) {
        Set<String> columns =
                new HashSet<>(table.columns().stream().map(TableColumn::name).toList());
        if (!recorded.held().isEmpty()) {
            columns.retainAll(recorded.columns());
        }
        return columns;
    }

    /** Empty if they no longer fit the table, as when a column has been renamed directly at the sites. */
    private Optional<FragmentPredicateBinder> recordedPredicates(Table table) {
        try {
            return Optional.of(new FragmentPredicateBinder(
                    recorded.layout(),
                    table.columns().stream().map(TableColumn::value).toList(),
                    schema));
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            return Optional.empty();
        }
    }

    private boolean selectsSameRows(Expression before, Fragment fragment, Table table) {
        boolean ordersAlike = recorded.collation()
                        .equals(schema.definitions().locations().layout().collation())
                || !Expressions.anyNode(before, node -> node.type().isText());
        return ordersAlike && PredicateEquivalence.holds(before, fragment.predicate(), table, schema.collation());
    }

    private boolean hasSameOwner(FragmentLayout fragment, FragmentLayout old) {
        SchemaDefinitions file = schema.definitions();
        Optional<FragmentLayout> owner = LayoutRecord.ownerOf(file, layout, fragment);
        LayoutRecord.Owner before = recorded.owners().get(old.name());
        if (owner.isEmpty() || before == null) {
            return owner.isEmpty() && before == null;
        }
        List<List<String>> addresses = before.sites().stream()
                .map(label -> address(label, before.table()))
                .toList();
        return layout.follows()
                        .map(TableLayout.Follows::columns)
                        .equals(recorded.layout().follows().map(TableLayout.Follows::columns))
                && owner.get().sites().stream()
                        .anyMatch(site -> addresses.contains(
                                address(labels.labelOf(site), owner.get().table())));
    }
}

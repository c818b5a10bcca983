package io.intarsia.federation.relayout;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.LayoutCheck;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The two layouts side by side.
 *
 * @param after the schema as it will be, in which the copies that are yet to be built have no stored table
 * @param moves of the tables that change
 */
record RelayoutPlan(SchemaSnapshot before, SchemaSnapshot after, List<TableMove> moves) {
    /** Both layouts must name all the sites of either. */
    static RelayoutPlan of(Layout from, Layout to, Sites sites) {
        SchemaSnapshot before = readable(from, sites);
        before.definitions().catalogState().silent().values().forEach(silence -> {
            throw silence;
        });
        Set<String> names = new LinkedHashSet<>(from.tables().keySet());
        names.addAll(to.tables().keySet());
        List<TableDefinition> tables = names.stream()
                .map(TableLocations::nameOf)
                .flatMap(name -> before.definitions().table(name).stream())
                .map(MergedTable::definition)
                .toList();
        SchemaSnapshot after = Catalog.inspect(
                to,
                sites,
                catalogState -> catalogState.overriddenBy(tables.stream()
                        .map(table -> CatalogEntry.revised(
                                CatalogEntry.Kind.TABLE, table.name(), Optional.of(CatalogEntryFormat.of(table))))
                        .toList()));
        List<TableMove> moves = new ArrayList<>();
        for (TableDefinition table : tables) {
            requireMovable(before, after, table);
            TableMove move = TableMove.of(before, after, table.name());
            if (move.changesAnything()) {
                requireEnforceable(after, table);
                moves.add(move);
            }
        }
        requireFreePlaces(moves);
        return new RelayoutPlan(before, after, moves);
    }

    /** The old layout without the copies that have been lost, which are thereby built again if the new one has them. */
    private static SchemaSnapshot readable(Layout layout, Sites sites) {
        SchemaSnapshot whole = Catalog.inspect(layout, sites, UnaryOperator.identity());
        Map<String, TableLayout> tables = new LinkedHashMap<>();
        layout.tables().forEach((name, table) -> {
            Map<String, List<String>> surviving = whole.definitions().places(TableLocations.nameOf(name)).stream()
                    .filter(place -> place.stored().isPresent())
                    .collect(Collectors.groupingBy(
                            place -> place.fragment().name(),
                            Collectors.mapping(PhysicalTable::site, Collectors.toList())));
            List<FragmentLayout> fragments = table.fragments().stream()
                    .map(each -> new FragmentLayout(
                            each.name(),
                            each.columns(),
                            each.where(),
                            each.otherwise(),
                            each.of(),
                            surviving.getOrDefault(each.name(), each.sites()),
                            each.table(),
                            each.position()))
                    .toList();
            tables.put(
                    name, new TableLayout(name, fragments, table.follows(), table.globallyUnique(), table.position()));
        });
        return tables.equals(layout.tables())
                ? whole
                : Catalog.inspect(with(layout, layout.sites(), tables), sites, UnaryOperator.identity());
    }

    static Layout with(Layout layout, Map<String, SiteLayout> sites, Map<String, TableLayout> tables) {
        return new Layout(
                layout.name(),
                layout.defaultSite(),
                layout.collation(),
                layout.transactions(),
                layout.queries(),
                sites,
                tables);
    }

    private static void requireMovable(SchemaSnapshot before, SchemaSnapshot after, TableDefinition table) {
        SchemaTableName name = table.name();
        if (before.definitions().catalogState().isUnsettled(name)) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("an earlier change of table \"" + name
                    + "\" is not complete; any DDL on it, even a COMMENT, completes it");
        } else if (before.definitions().table(name).orElseThrow().view()
                || after.definitions().isHidden(name)) {
            throw SqlState.WRONG_OBJECT_TYPE.error(
                    "\"" + name + "\" is a view or a fragment in one of the files, so it cannot be moved as a table");
        }
        before.verify(name);
        after.verify(name);
    }

    private static void requireEnforceable(SchemaSnapshot after, TableDefinition table) {
        TableLayout layout = after.definitions().locations().table(table.name());
        LayoutCheck.requireComplete(layout, table);
        for (IndexDefinition index : table.indexes()) {
            if (index.unique() && !index.simple() && !after.definitions().sitesEnforceAnyKey(table.name())) {
                throw layout.position()
                        .error(
                                "the unique index \"" + index.name()
                                        + "\" has a predicate or an expression, which is not checked while rows move; drop it, and create it again afterwards");
            }
        }
    }

    /** A table that is in the way and is not one of the old copies may be somebody's data. */
    private static void requireFreePlaces(List<TableMove> moves) {
        Set<List<String>> vacated = moves.stream()
                .flatMap(move -> move.dropped().stream())
                .map(PhysicalTable::address)
                .collect(Collectors.toSet());
        for (TableMove move : moves) {
            for (PhysicalTable place : move.built()) {
                if (place.stored().isPresent() && !vacated.contains(place.address())) {
                    throw SqlState.DUPLICATE_TABLE.error(
                            place + " already exists and is not part of the old layout; drop it, or give fragment \""
                                    + place.fragment().name() + "\" another table ("
                                    + place.fragment().position() + ")");
                }
            }
        }
    }
}

package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What happens to one table. A copy is kept if it is the same physical table and is to hold the same rows and columns.
 *
 * @param from the table in the old layout
 * @param to the table in the new one
 */
record TableMove(
        TableDefinition definition,
        Table from,
        Table to,
        List<PhysicalTable> kept,
        List<PhysicalTable> built,
        List<PhysicalTable> dropped) {
    static TableMove of(SchemaSnapshot before, SchemaSnapshot after, SchemaTableName name) {
        MergedTable old = before.definitions().table(name).orElseThrow();
        Table from = before.table(name).orElseThrow();
        Table to = after.table(name).orElseThrow();
        Map<List<String>, PhysicalTable> leaving = new LinkedHashMap<>();
        old.places().forEach(place -> leaving.put(place.address(), place));
        List<PhysicalTable> kept = new ArrayList<>();
        List<PhysicalTable> built = new ArrayList<>();
        for (PhysicalTable place : after.definitions().places(name)) {
            PhysicalTable former = leaving.get(place.address());
            Fragment fragment = fragment(to, place);
            if (former != null
                    && names(fragment(from, former).columns()).equals(names(fragment.columns()))
                    && haveSameRows(before, from, fragment(from, former), after, to, fragment)) {
                kept.add(place);
                leaving.remove(place.address());
            } else {
                built.add(place);
            }
        }
        return new TableMove(old.definition(), from, to, kept, built, List.copyOf(leaving.values()));
    }

    private static boolean haveSameRows(
            SchemaSnapshot before, Table from, Fragment old, SchemaSnapshot after, Table to, Fragment fresh) {
        if (from.derivation().isEmpty() || to.derivation().isEmpty()) {
            return from.derivation().isEmpty()
                    && to.derivation().isEmpty()
                    && old.predicate()
                            .equals(Expressions.substitute(
                                    fresh.predicate(),
                                    standIns(
                                            to,
                                            name -> from.column(name)
                                                    .orElseThrow()
                                                    .value())));
        }
        Table oldOwner = before.table(from.derivation().get().owner()).orElseThrow();
        Table newOwner = after.table(to.derivation().get().owner()).orElseThrow();
        return oldOwner.name().equals(newOwner.name())
                && names(from.derivation().get().columns())
                        .equals(names(to.derivation().get().columns()))
                && haveSameRows(before, oldOwner, ownerOf(old, oldOwner), after, newOwner, ownerOf(fresh, newOwner));
    }

    /** What stands for each column of a table in its predicates. */
    static Map<Column, Column> standIns(Table table, Function<String, Column> byName) {
        return table.columns().stream()
                .collect(Collectors.toMap(TableColumn::value, column -> byName.apply(column.name())));
    }

    static Fragment ownerOf(Fragment derived, Table owner) {
        return owner.fragment(derived.owner().orElseThrow()).orElseThrow();
    }

    static Fragment fragment(Table table, PhysicalTable place) {
        return table.fragment(place.fragment().name()).orElseThrow();
    }

    static List<String> names(List<TableColumn> columns) {
        return columns.stream().map(TableColumn::name).toList();
    }

    SchemaTableName name() {
        return definition.name();
    }

    boolean changesAnything() {
        return !built.isEmpty() || !dropped.isEmpty();
    }
}

package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.Assembled;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.TableDefinition;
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
record Move(
        TableDefinition definition, Table from, Table to, List<Place> kept, List<Place> built, List<Place> dropped) {
    static Move of(Snapshot before, Snapshot after, String name) {
        Assembled old = before.definitions().table(name).orElseThrow();
        Table from = before.table(name).orElseThrow();
        Table to = after.table(name).orElseThrow();
        Map<List<String>, Place> leaving = new LinkedHashMap<>();
        old.places().forEach(place -> leaving.put(place.address(), place));
        List<Place> kept = new ArrayList<>();
        List<Place> built = new ArrayList<>();
        for (Place place : after.definitions().places(name)) {
            Place former = leaving.get(place.address());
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
        return new Move(old.definition(), from, to, kept, built, List.copyOf(leaving.values()));
    }

    private static boolean haveSameRows(
            Snapshot before, Table from, Fragment old, Snapshot after, Table to, Fragment fresh) {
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

    static Fragment fragment(Table table, Place place) {
        return table.fragment(place.fragment().name()).orElseThrow();
    }

    static List<String> names(List<TableColumn> columns) {
        return columns.stream().map(TableColumn::name).toList();
    }

    String name() {
        return definition.name();
    }

    boolean changesAnything() {
        return !built.isEmpty() || !dropped.isEmpty();
    }
}

package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.Table.Slice;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.schema.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Recognises tables that are divided alike, so that their fragments can be paired. One serves one statement. */
final class CoPartitioning {
    private final Schema schema;
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final Map<String, Column> placeholders = new HashMap<>();
    private final IdentityHashMap<Slice, List<Division>> known = new IdentityHashMap<>();

    /** A way in which columns of a table decide the part, and the part of each fragment by name. */
    private record Division(int number, List<Column> columns, Map<String, Integer> parts) {}

    CoPartitioning(Schema schema) {
        this.schema = schema;
    }

    /** The parts to which a fragment's rows belong, in terms of a scan's columns. */
    Set<PartitionMembership> partsOf(Table table, Slice slice, Fragment fragment, Map<Column, Column> columns) {
        Set<PartitionMembership> parts = new LinkedHashSet<>();
        for (Division division : divisions(table, slice)) {
            Integer index = division.parts().get(fragment.name());
            if (index != null) {
                new PartitionMembership(division.number(), index, division.columns())
                        .renamed(columns)
                        .ifPresent(parts::add);
            }
        }
        return parts;
    }

    private List<Division> divisions(Table table, Slice slice) {
        List<Division> divisions = known.get(slice);
        if (divisions == null) {
            divisions = new ArrayList<>();
            if (slice.fragments().size() > 1) {
                divisions.addAll(table.derivation().isPresent() ? inherited(table, slice) : byPredicates(slice));
                if (table.globallyUnique() || table.slices().size() > 1) {
                    for (UniqueKey key : table.keys()) {
                        byKey(table, slice, key).ifPresent(divisions::add);
                    }
                }
            }
            known.put(slice, divisions);
        }
        return divisions;
    }

    /** Tables whose predicates differ only in the names of the columns put equal values in corresponding fragments. */
    private List<Division> byPredicates(Slice slice) {
        Map<Column, Column> anonymous = new LinkedHashMap<>();
        for (Fragment fragment : slice.fragments()) {
            for (Column column : Expressions.columns(fragment.predicate())) {
                String role = anonymous.size()
                        + (column.type().isInteger() ? "integer" : column.type().name());
                anonymous.computeIfAbsent(column, unused -> placeholders.computeIfAbsent(role, name -> column.twin()));
            }
        }
        return List.of(division(
                "predicates",
                List.copyOf(anonymous.keySet()),
                slice,
                fragment -> Expressions.substitute(fragment.predicate(), anonymous)));
    }

    /** A key's value is in one row, and so in one fragment; that holds across vertical slices that are cut alike. */
    private Optional<Division> byKey(Table table, Slice slice, UniqueKey key) {
        if (key.columns().stream().anyMatch(TableColumn::nullable) || (!key.primary() && !table.globallyUnique())) {
            return Optional.empty();
        }
        return Optional.of(division(
                List.of(table.name(), key.columns()),
                key.columns().stream().map(TableColumn::value).toList(),
                slice,
                fragment -> fragment.owner().isPresent() ? fragment.owner() : fragment.predicate()));
    }

    /** A derived row lies in its owner's part of every division that the owner's primary key decides. */
    private List<Division> inherited(Table table, Slice slice) {
        Table.Derivation derivation = table.derivation().orElseThrow();
        Table owner = schema.table(derivation.owner()).orElseThrow();
        List<TableColumn> key = owner.primaryKey().orElseThrow().columns();
        Map<Column, Column> holders = new HashMap<>();
        for (int index = 0; index < key.size(); index++) {
            holders.put(key.get(index).value(), derivation.columns().get(index).value());
        }
        List<Division> result = new ArrayList<>();
        for (Slice ownerSlice : owner.slices()) {
            for (Division division : divisions(owner, ownerSlice)) {
                Map<String, Integer> parts = new HashMap<>();
                for (Fragment fragment : slice.fragments()) {
                    fragment.owner().map(division.parts()::get).ifPresent(part -> parts.put(fragment.name(), part));
                }
                if (holders.keySet().containsAll(division.columns())) {
                    result.add(new Division(
                            division.number(),
                            division.columns().stream().map(holders::get).toList(),
                            parts));
                }
            }
        }
        return result;
    }

    private Division division(Object basis, List<Column> columns, Slice slice, Function<Fragment, Object> identity) {
        Map<String, Integer> parts = new HashMap<>();
        slice.fragments().forEach(fragment -> parts.put(fragment.name(), number(identity.apply(fragment))));
        return new Division(number(List.of(basis, new TreeSet<>(parts.values()))), columns, parts);
    }

    private int number(Object identity) {
        return numbers.computeIfAbsent(identity, unused -> numbers.size());
    }
}

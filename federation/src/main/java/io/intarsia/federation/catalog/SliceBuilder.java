package io.intarsia.federation.catalog;

import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.localize.FragmentOverlap;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Groups a table's fragments into slices, however its vertical and horizontal cuts are nested. */
final class SliceBuilder {
    private final Map<List<Fragment>, Set<TableColumn>> slices = new LinkedHashMap<>();
    private final Collation collation;

    private SliceBuilder(Collation collation) {
        this.collation = collation;
    }

    static List<Table.Slice> of(
            List<TableColumn> columns, List<TableColumn> key, List<Fragment> fragments, Collation collation) {
        if (fragments.stream().allMatch(fragment -> fragment.columns().size() == columns.size())) {
            return List.of(new Table.Slice(columns, fragments));
        }
        Map<List<Fragment>, List<TableColumn>> byHolders = columns.stream()
                .filter(column -> !key.contains(column))
                .collect(Collectors.groupingBy(
                        column -> fragments.stream()
                                .filter(fragment -> fragment.columns().contains(column))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        SliceBuilder grouping = new SliceBuilder(collation);
        byHolders.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getKey().size()))
                .forEach(entry -> grouping.add(entry.getKey(), entry.getValue()));
        grouping.addUncovered(fragments, List.of());
        return grouping.slices.entrySet().stream()
                .sorted(Comparator.comparingInt(
                        entry -> fragments.indexOf(entry.getKey().get(0))))
                .map(entry -> new Table.Slice(
                        columns.stream()
                                .filter(column ->
                                        key.contains(column) || entry.getValue().contains(column))
                                .toList(),
                        entry.getKey()))
                .toList();
    }

    /** The fragments that hold some columns are a slice, unless the file repeats those columns in several slices. */
    private void add(List<Fragment> holders, List<TableColumn> columns) {
        if (families(holders).size() == 1 || !repeatRows(holders)) {
            slices.computeIfAbsent(holders, any -> new HashSet<>()).addAll(columns);
        } else {
            addUncovered(holders, columns);
        }
    }

    /** Gives the columns to each slice among the holders, and makes slices of the holders that are in none. */
    private void addUncovered(List<Fragment> holders, List<TableColumn> columns) {
        Set<Fragment> all = new HashSet<>(holders);
        List<Fragment> rest = new ArrayList<>(holders);
        slices.forEach((fragments, held) -> {
            if (all.containsAll(fragments)) {
                held.addAll(columns);
                rest.removeAll(fragments);
            }
        });
        families(rest).forEach(family -> slices.put(family, new HashSet<>(columns)));
    }

    private boolean repeatRows(List<Fragment> fragments) {
        return fragments.stream()
                                .map(fragment -> List.of(fragment.predicate(), fragment.owner()))
                                .distinct()
                                .count()
                        < fragments.size()
                || FragmentOverlap.find(fragments, collation).isPresent();
    }

    private static Collection<List<Fragment>> families(List<Fragment> fragments) {
        return fragments.stream()
                .collect(Collectors.groupingBy(Fragment::columns, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}

package io.intarsia.rewriter.localize;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.Table.Slice;
import io.intarsia.rewriter.algebra.TableColumn;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Rebuilds a vertically fragmented table as the join, on its key, of just the slices whose columns are read. */
public final class VerticalReconstruction {
    private VerticalReconstruction() {}

    public static Relation apply(Relation relation) {
        if (relation instanceof Scan scan) {
            return sliceOf(scan).isPresent() ? scan : join(scan);
        }
        return relation.map(
                VerticalReconstruction::apply,
                expression -> Expressions.mapQueries(expression, VerticalReconstruction::apply));
    }

    /** The slice of the fragment that the scan names, or else the least divided one that has all of its columns. */
    static Optional<Slice> sliceOf(Scan scan) {
        List<Slice> slices = scan.table().slices();
        if (slices.size() == 1) {
            return Optional.of(slices.get(0));
        }
        return slices.stream()
                .filter(slice -> scan.fragment()
                        .map(slice.fragments()::contains)
                        .orElseGet(
                                () -> slice.columns().containsAll(scan.outputs().values())))
                .min(Comparator.comparingInt(slice -> slice.fragments().size()));
    }

    private static Relation join(Scan scan) {
        List<TableColumn> key = scan.table().primaryKey().orElseThrow().columns();
        Map<Column, TableColumn> missing = new LinkedHashMap<>(scan.outputs());
        Scan first = take(scan.table(), key, missing);
        Relation joined = first;
        while (!missing.isEmpty()) {
            Scan next = take(scan.table(), key, missing);
            joined = new Join(
                    Join.Kind.INNER,
                    joined,
                    next,
                    Expressions.and(key.stream()
                            .map(column -> Expressions.equal(reading(first, column), reading(next, column)))
                            .toList()));
        }
        return joined;
    }

    /** A scan of the slice that has most of the missing columns, and of the key. */
    private static Scan take(Table table, List<TableColumn> key, Map<Column, TableColumn> missing) {
        Slice slice = Collections.max(
                table.slices(),
                Comparator.comparingLong(each -> missing.values().stream()
                        .filter(each.columns()::contains)
                        .count()));
        Map<Column, TableColumn> outputs = new LinkedHashMap<>(missing);
        outputs.values().retainAll(slice.columns());
        missing.keySet().removeAll(outputs.keySet());
        for (TableColumn column : key) {
            if (!outputs.containsValue(column)) {
                outputs.put(column.value().twin(), column);
            }
        }
        return new Scan(table, Optional.empty(), Optional.empty(), outputs);
    }

    private static Column reading(Scan scan, TableColumn column) {
        return requireNonNull(FragmentPruning.columnsOf(scan).get(column.value()));
    }
}

package io.intarsia.federation.write;

import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.rewriter.algebra.Write;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The order in which the writes of one statement are carried out. PostgreSQL tests foreign keys when all are done, but
 * a site tests its own after each, and a derived row needs its owner at once.
 */
final class WriteOrder {
    private WriteOrder() {}

    /** First the tables that gain rows, parents before children; then the others, children before parents. Derived rows that
     * an upsert of their owners may move are written before all, while they still lie where they were found. */
    static List<CompiledWriteTarget> of(List<CompiledWriteTarget> targets) {
        if (targets.size() == 1) {
            return targets;
        }
        Set<WritableTable> gaining = targets.stream()
                .filter(target -> target.has(Write.Effect.INSERT))
                .map(CompiledWriteTarget::table)
                .collect(Collectors.toSet());
        Map<WritableTable, Integer> ranks = new HashMap<>();
        targets.forEach(target -> ranks.put(
                target.table(), ancestors(target.table(), new HashSet<>()).size()));
        return targets.stream()
                .sorted(Comparator.<CompiledWriteTarget, Boolean>comparing(
                                target -> gaining.contains(target.table()) || !mayBeMovedFirst(target, targets))
                        .thenComparing(target -> !gaining.contains(target.table()))
                        .thenComparingInt(target ->
                                (gaining.contains(target.table()) ? 1 : -1) * ranks.getOrDefault(target.table(), 0))
                        .thenComparing(target -> target.has(Write.Effect.INSERT)))
                .toList();
    }

    /** A write that gives its rows other parents cannot go first, since those may be among the new rows. */
    private static boolean mayBeMovedFirst(CompiledWriteTarget target, List<CompiledWriteTarget> targets) {
        WritableTable table = target.table();
        Set<WritableTable> ancestors = ancestors(table, new HashSet<>());
        return table.derivation().isPresent()
                && table.outgoing().stream()
                        .noneMatch(reference -> reference.columns().meets(target.assigned()))
                && targets.stream()
                        .anyMatch(other -> ancestors.contains(other.table())
                                && other.has(Write.Effect.INSERT)
                                && other.has(Write.Effect.UPDATE));
    }

    /** The table and all to which it refers, however indirectly: always more than a parent has, unless they form a circle. */
    private static Set<WritableTable> ancestors(WritableTable table, Set<WritableTable> found) {
        if (found.add(table)) {
            table.outgoing().forEach(reference -> ancestors(reference.parent(), found));
        }
        return found;
    }
}

package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was computed from a relation for as long as the enclosing columns and shared rows that it reads stay the
 * same. As in PostgreSQL, a volatile relation is computed once if it reads none, and each time otherwise.
 *
 * @param <T> what is computed
 */
final class SubqueryCache<T> {
    /** A result and what it was computed from. Releasing it frees the result's memory and files. */
    record Entry<T>(List<@Nullable Object> inputs, T result, Consumer<T> disposal) {
        void release() {
            disposal.accept(result);
        }
    }

    private final ExecutionSlot<Entry<T>> slot = new ExecutionSlot<>();
    private final List<Evaluator> inputs = new ArrayList<>();
    private final boolean reusable;
    private final Consumer<T> disposal;

    SubqueryCache(Relation relation, RowScope scope, Consumer<T> disposal) {
        Relations.outerColumns(relation).forEach(column -> inputs.add(scope.column(column)));
        for (SharedRowsId name : outerNames(relation)) {
            Object key = scope.place().keyOf(name);
            inputs.add((row, environment) -> ((StatementExecution) environment).kept(key));
        }
        this.reusable = inputs.isEmpty()
                || !(Relations.isVolatile(relation) || Relations.anyNode(relation, SubqueryCache::isVolatileAtSite));
        this.disposal = disposal;
    }

    T get(@Nullable Object[] row, StatementExecution execution, Supplier<T> computation) {
        Entry<T> entry = slot.find(execution);
        if (entry != null) {
            if (reusable && isCurrent(entry, row, execution)) {
                return entry.result();
            }
            entry.release();
        }
        List<@Nullable Object> values = new ArrayList<>(inputs.size());
        inputs.forEach(input -> values.add(input.evaluate(row, execution)));
        T result = computation.get();
        slot.set(execution, new Entry<>(values, result, disposal));
        return result;
    }

    /** Java's equality and not SQL's, since 1.0 and 1.00 can give different results. */
    private boolean isCurrent(Entry<T> entry, @Nullable Object[] row, StatementExecution execution) {
        for (int index = 0; index < inputs.size(); index++) {
            if (!Objects.deepEquals(entry.inputs().get(index), inputs.get(index).evaluate(row, execution))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isVolatileAtSite(Relation node) {
        return node instanceof SiteQuery query && query.choices().get(0).effect() == SiteSql.Effect.WRITE;
    }

    private static Set<SharedRowsId> outerNames(Relation relation) {
        Set<SharedRowsId> read = new LinkedHashSet<>();
        Set<SharedRowsId> defined = new HashSet<>();
        Relations.forEachNode(relation, node -> {
            if (node instanceof LeafRelation.SharedScan scan) {
                read.add(scan.name());
            } else if (node instanceof Relation.With with) {
                defined.add(with.name());
            } else if (node instanceof Relation.Recursion recursion) {
                defined.add(recursion.name());
            }
        });
        read.removeAll(defined);
        return read;
    }
}

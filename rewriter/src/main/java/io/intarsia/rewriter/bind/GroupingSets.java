package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A GROUP BY clause, written out as sets of indexes into the select list. A plain one is a single set. */
final class GroupingSets {
    private static final int MAX_SETS = 4096;
    private static final int MAX_CUBE = 12;

    private final SelectList list;
    private final SelectBlockCalls block;
    private final List<Set<Integer>> sets;

    GroupingSets(Query.Select select, SelectList list, SelectBlockCalls block) {
        this.list = list;
        this.block = block;
        List<Set<Integer>> product = List.of(Set.of());
        for (Term term : select.groupBy()) {
            product = product(product, expand(term));
        }
        sets = select.groupDistinct() ? product.stream().distinct().toList() : product;
    }

    List<Set<Integer>> sets() {
        return sets;
    }

    /** What any set groups by. */
    Set<Integer> keys() {
        return union(sets);
    }

    private List<Set<Integer>> expand(Term term) {
        if (!(term instanceof Term.GroupingForm form)) {
            return List.of(keys(term));
        }
        return switch (form.kind()) {
            case SETS -> {
                List<Set<Integer>> all = new ArrayList<>();
                for (Term item : form.items()) {
                    all.addAll(expand(item));
                    requireFew(all.size());
                }
                yield all;
            }
            case ROLLUP -> rollup(form.items().stream().map(this::keys).toList());
            case CUBE -> cube(form.items().stream().map(this::keys).toList());
        };
    }

    private Set<Integer> keys(Term term) {
        if (term instanceof Term.RowConstructor row && !row.explicit()) {
            return union(row.fields().stream().map(this::keys).toList());
        }
        List<Integer> keys = list.keys(term, ClauseKind.GROUP_BY);
        for (int index : keys) {
            block.forbid(ClauseKind.Allowed.AGGREGATES, list.value(index), ClauseKind.GROUP_BY.label());
            block.forbid(ClauseKind.Allowed.WINDOWS, list.value(index), ClauseKind.GROUP_BY.label());
        }
        return new LinkedHashSet<>(keys);
    }

    private static List<Set<Integer>> rollup(List<Set<Integer>> items) {
        requireFew(items.size() + 1L);
        return IntStream.rangeClosed(0, items.size())
                .mapToObj(dropped -> union(items.subList(0, items.size() - dropped)))
                .toList();
    }

    private static List<Set<Integer>> cube(List<Set<Integer>> items) {
        if (items.size() > MAX_CUBE) {
            throw SqlState.TOO_MANY_COLUMNS.error("CUBE is limited to " + MAX_CUBE + " elements");
        }
        List<Set<Integer>> product = List.of(Set.of());
        for (Set<Integer> item : items) {
            product = product(product, List.of(item, Set.of()));
        }
        return product;
    }

    private static List<Set<Integer>> product(List<Set<Integer>> left, List<Set<Integer>> right) {
        requireFew((long) left.size() * right.size());
        return left.stream()
                .flatMap(first -> right.stream().map(second -> union(List.of(first, second))))
                .toList();
    }

    private static Set<Integer> union(List<Set<Integer>> parts) {
        Set<Integer> all = new LinkedHashSet<>();
        parts.forEach(all::addAll);
        return all;
    }

    private static void requireFew(long count) {
        if (count > MAX_SETS) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error("too many grouping sets present (maximum " + MAX_SETS + ")");
        }
    }
}

package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.localize.ValueSet.Cut;
import io.intarsia.sql.type.Collation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An index over many guards that test the same value, so that a read by key costs the same with a thousand fragments as
 * with three. It only narrows the choice: the guards that it names must still be evaluated.
 */
public final class GuardIndex {
    private static final int FEWEST_GUARDS = 8;

    private final Expression key;
    private final Comparator<Cut> order;
    private final Cut[] cuts;
    private final int[][] below;
    private final int[] ifNull;

    private GuardIndex(Expression key, List<@Nullable ValueSet> sets, Comparator<Object> values) {
        this.key = key;
        this.order = (first, second) -> ValueSet.compare(values, first, second);
        TreeSet<Cut> all = new TreeSet<>(order);
        all.add(Cut.TOP);
        sets.stream().filter(Objects::nonNull).forEach(set -> all.addAll(set.cuts()));
        this.cuts = all.toArray(Cut[]::new);
        List<IntStream.Builder> gaps =
                Stream.generate(IntStream::builder).limit(cuts.length).toList();
        IntStream.Builder nulls = IntStream.builder();
        for (int guard = 0; guard < sets.size(); guard++) {
            ValueSet set = sets.get(guard);
            if (set == null || set.nullable()) {
                nulls.add(guard);
            }
            List<Cut> ranges = set == null ? List.of(Cut.BOTTOM, Cut.TOP) : set.cuts();
            for (int index = 0; index < ranges.size(); index += 2) {
                for (int gap = gapAbove(ranges.get(index)), end = gapAbove(ranges.get(index + 1)); gap < end; gap++) {
                    gaps.get(gap).add(guard);
                }
            }
        }
        this.below = gaps.stream().map(gap -> gap.build().toArray()).toArray(int[][]::new);
        this.ifNull = nulls.build().toArray();
    }

    /** Empty if the guards are few, or most of them do not test one value. */
    public static Optional<GuardIndex> of(List<Expression> guards, Collation collation) {
        if (guards.size() < FEWEST_GUARDS) {
            return Optional.empty();
        }
        List<ValueDomain> domains =
                guards.stream().map(new DomainAnalysis(collation)::whereTrue).toList();
        Map<Expression, Integer> uses = new LinkedHashMap<>();
        domains.forEach(domain -> domain.sets().keySet().forEach(key -> uses.merge(key, 1, Integer::sum)));
        return uses.entrySet().stream()
                .filter(use -> use.getValue() > guards.size() / 2)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .map(key -> new GuardIndex(
                        key,
                        domains.stream().map(domain -> domain.sets().get(key)).toList(),
                        collation.comparator(key.type())));
    }

    /** The expression whose value {@link #candidates} takes. */
    public Expression key() {
        return key;
    }

    /** The ascending positions of the guards that may be true. The caller must not change the array. */
    public int[] candidates(@Nullable Object value) {
        return value == null ? ifNull : below[gapAbove(new Cut(value, false))];
    }

    /** Gaps are numbered by the cut that ends them. */
    private int gapAbove(Cut cut) {
        int found = Arrays.binarySearch(cuts, cut, order);
        return found >= 0 ? found + 1 : -found - 1;
    }
}

package io.intarsia.rewriter.localize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of values of one type: disjoint ranges, and perhaps null.
 *
 * @param cuts ascending; the set holds what lies between the first and the second, the third and the fourth...
 */
public record ValueSet(Comparator<Object> order, List<Cut> cuts, boolean nullable) {
    /** A point just below or just above a value; without a value, below or above all of them. */
    public record Cut(@Nullable Object value, boolean above) {
        static final Cut BOTTOM = new Cut(null, false);
        static final Cut TOP = new Cut(null, true);
    }

    static ValueSet between(Comparator<Object> order, Cut low, Cut high) {
        return new ValueSet(order, compare(order, low, high) < 0 ? List.of(low, high) : List.of(), false);
    }

    static ValueSet none(Comparator<Object> order) {
        return new ValueSet(order, List.of(), false);
    }

    static int compare(Comparator<Object> order, Cut first, Cut second) {
        Object firstValue = first.value();
        Object secondValue = second.value();
        if (firstValue == null || secondValue == null) {
            return Integer.compare(infinity(first), infinity(second));
        }
        int byValue = order.compare(firstValue, secondValue);
        return byValue != 0 ? byValue : Boolean.compare(first.above(), second.above());
    }

    private static int infinity(Cut cut) {
        return cut.value() != null ? 0 : cut.above() ? 1 : -1;
    }

    boolean isEmpty() {
        return cuts.isEmpty() && !nullable;
    }

    ValueSet withNull(boolean holdsNull) {
        return new ValueSet(order, cuts, holdsNull);
    }

    ValueSet intersect(ValueSet other) {
        return combine(other, (inThis, inOther) -> inThis && inOther);
    }

    ValueSet union(ValueSet other) {
        return combine(other, (inThis, inOther) -> inThis || inOther);
    }

    /** The other values, without null. */
    ValueSet complement() {
        return between(order, Cut.BOTTOM, Cut.TOP).combine(this, (inAll, inThis) -> inAll && !inThis);
    }

    private ValueSet combine(ValueSet other, BiPredicate<Boolean, Boolean> member) {
        List<Cut> result = new ArrayList<>();
        int here = 0;
        int there = 0;
        while (here < cuts.size() || there < other.cuts.size()) {
            int comparison = here == cuts.size()
                    ? 1
                    : there == other.cuts.size() ? -1 : compare(order, cuts.get(here), other.cuts.get(there));
            Cut cut = comparison <= 0 ? cuts.get(here) : other.cuts.get(there);
            here += comparison <= 0 ? 1 : 0;
            there += comparison >= 0 ? 1 : 0;
            if (member.test(here % 2 == 1, there % 2 == 1) != (result.size() % 2 == 1)) {
                result.add(cut);
            }
        }
        return new ValueSet(order, result, member.test(nullable, other.nullable));
    }
}

package io.intarsia.sql.type;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The shape and the elements of arrays of any number of dimensions. */
public final class ArrayValues {
    private ArrayValues() {}

    /** The length of each dimension. An empty array has none. */
    public static List<Integer> dimensions(List<?> array) {
        List<Integer> lengths = new ArrayList<>();
        for (Object level = array; level instanceof List<?> list && !list.isEmpty(); level = list.get(0)) {
            lengths.add(list.size());
        }
        return lengths;
    }

    /** The first subscript. */
    public static long lowerBound(List<?> array) {
        return array instanceof ZeroBasedArray ? 0 : 1;
    }

    public static boolean isNested(List<?> array) {
        return !array.isEmpty() && array.get(0) instanceof List;
    }

    /** All elements, in the order in which they are printed. */
    public static List<?> elements(List<?> array) {
        return isNested(array)
                ? array.stream()
                        .<Object>flatMap(inner -> elements((List<?>) inner).stream())
                        .toList()
                : array;
    }

    /** Whether all members are elements, or all are arrays of one shape. */
    public static boolean isRectangular(List<?> array) {
        if (!isNested(array)) {
            return array.stream().noneMatch(List.class::isInstance);
        }
        List<Integer> shape = dimensions((List<?>) array.get(0));
        return array.stream()
                .allMatch(member -> member instanceof List<?> inner
                        && isRectangular(inner)
                        && dimensions(inner).equals(shape));
    }

    /** An array of the same shape, with each element that is not null replaced. */
    public static List<?> map(List<?> array, UnaryOperator<Object> replacement) {
        List<@Nullable Object> result = new ArrayList<>(array.size());
        for (Object member : array) {
            result.add(
                    member instanceof List<?> inner
                            ? map(inner, replacement)
                            : member == null ? null : replacement.apply(member));
        }
        return array instanceof ZeroBasedArray ? new ZeroBasedArray(result, false) : result;
    }
}

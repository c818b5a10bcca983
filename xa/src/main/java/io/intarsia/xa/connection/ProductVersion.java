package io.intarsia.xa.connection;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The version of a server or a library, as its leading numbers. */
public record ProductVersion(List<Integer> numbers) {
    private static final Pattern END = Pattern.compile("[^\\d.]");

    /** Ignores whatever follows the numbers, as in {@code 18beta1} and {@code 3.6.1.Final}. */
    public static ProductVersion of(String text) {
        return new ProductVersion(Arrays.stream(END.split(text, 2)[0].split("\\.", -1))
                .filter(number -> !number.isEmpty())
                .map(Integer::valueOf)
                .toList());
    }

    public boolean isOlderThan(ProductVersion other) {
        return Arrays.compare(numbers.toArray(Integer[]::new), other.numbers.toArray(Integer[]::new)) < 0;
    }
}

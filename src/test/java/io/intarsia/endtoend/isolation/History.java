package io.intarsia.endtoend.isolation;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Committed transactions and what each depends on. A version of a row is named by the transaction that wrote it, and
 * zero names the first.
 */
final class History {
    /** A row as one transaction left it. */
    record Version(int row, int writer) {}

    /** A transaction that read some versions and replaced one. */
    record Committed(int id, Version replaced, List<Version> read) {
        String format() {
            return Stream.concat(Stream.of(replaced), read.stream())
                    .map(version -> version.row() + ":" + version.writer())
                    .collect(Collectors.joining(" ", id + " ", ""));
        }

        static Committed parse(String line) {
            int[] numbers = Arrays.stream(line.split("[ :]", -1))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            List<Version> versions = IntStream.range(0, numbers.length / 2)
                    .mapToObj(index -> new Version(numbers[2 * index + 1], numbers[2 * index + 2]))
                    .toList();
            return new Committed(numbers[0], versions.get(0), versions.subList(1, versions.size()));
        }
    }

    /** For each transaction, those that any serial order must put before it. */
    private final Map<Integer, Set<Integer>> before = new HashMap<>();

    History(List<Committed> transactions) {
        Map<Version, Integer> replacers =
                transactions.stream().collect(Collectors.toMap(Committed::replaced, Committed::id));
        for (Committed transaction : transactions) {
            order(transaction.replaced().writer(), transaction.id());
            for (Version version : transaction.read()) {
                order(version.writer(), transaction.id());
                order(transaction.id(), replacers.getOrDefault(version, transaction.id()));
            }
        }
    }

    private void order(int first, int second) {
        if (first != second) {
            before.computeIfAbsent(second, same -> new HashSet<>()).add(first);
        }
    }

    /** Those that are in a cycle, or come after one. */
    Set<Integer> withoutSerialOrder() {
        Set<Integer> left = new HashSet<>(before.keySet());
        boolean placedAny = true;
        while (placedAny) {
            placedAny = left.removeIf(transaction -> Collections.disjoint(before.get(transaction), left));
        }
        return left;
    }
}

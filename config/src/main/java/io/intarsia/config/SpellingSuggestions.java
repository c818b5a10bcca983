package io.intarsia.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
final class SpellingSuggestions {
    private static final int MAX_COMPARED_LENGTH = 80;
    private static final int MAX_LISTED = 12;

    private SpellingSuggestions() {}

    /** The end of a message about a wrong word: the nearest valid one, and all of them if they are few. */
    static String advice(String word, Collection<String> valid) {
        String nearest = valid.stream()
                .min(Comparator.comparingInt(candidate -> distance(word, candidate)))
                .map(candidate -> "; did you mean \"" + candidate + "\"?")
                .orElse("");
        return valid.size() < 2 || valid.size() > MAX_LISTED
                ? nearest
                : nearest + " The choices are " + String.join(", ", valid);
    }

    /** Whether the word is a slip or two of the hand away from a valid one. */
    static boolean isNear(String word, Collection<String> valid) {
        return valid.stream().anyMatch(candidate -> distance(word, candidate) <= Math.min(2, candidate.length() / 2));
    }

    /** The number of letters to insert, remove or replace. */
    private static int distance(String word, String candidate) {
        int length = Math.min(word.length(), MAX_COMPARED_LENGTH);
        int[] costs = IntStream.rangeClosed(0, length).toArray();
        for (int row = 0; row < candidate.length(); row++) {
            int diagonal = costs[0]++;
            for (int column = 1; column <= length; column++) {
                int replaced = diagonal + (word.charAt(column - 1) == candidate.charAt(row) ? 0 : 1);
                diagonal = costs[column];
                costs[column] = Math.min(replaced, Math.min(costs[column], costs[column - 1]) + 1);
            }
        }
        return costs[length];
    }
}

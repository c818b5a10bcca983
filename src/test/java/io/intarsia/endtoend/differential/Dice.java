package io.intarsia.endtoend.differential;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The source of all choices. It records them, so that a statement can be drawn again from fewer or smaller ones. Generators
 * therefore list their simplest choice first.
 */
final class Dice {
    private final IntUnaryOperator source;
    private final List<Integer> thrown = new ArrayList<>();

    private Dice(IntUnaryOperator source) {
        this.source = source;
    }

    static Dice of(Random random) {
        return new Dice(random::nextInt);
    }

    /** Dice that show these numbers, and then zeros. */
    static Dice loaded(List<Integer> numbers) {
        Iterator<Integer> next = numbers.iterator();
        return new Dice(bound -> next.hasNext() ? next.next() % bound : 0);
    }

    List<Integer> thrown() {
        return List.copyOf(thrown);
    }

    int below(int bound) {
        int number = source.applyAsInt(bound);
        thrown.add(number);
        return number;
    }

    boolean oneIn(int chances) {
        return below(chances) == chances - 1;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    String pick(String... choices) {
        return pick(List.of(choices));
    }

    /** Draws from one of the generators. */
    @SafeVarargs
    final String either(Supplier<String>... generators) {
        return generators[below(generators.length)].get();
    }

    /** The text, one time in so many, and else nothing. */
    String maybe(int chances, Supplier<String> generator) {
        return oneIn(chances) ? generator.get() : "";
    }

    /** From one up to so many items. */
    <T> List<T> several(int most, Supplier<T> generator) {
        return Stream.generate(generator).limit(1L + below(most)).toList();
    }

    String list(int most, Supplier<String> generator) {
        return String.join(", ", several(most, generator));
    }
}

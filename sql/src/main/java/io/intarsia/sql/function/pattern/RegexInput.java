package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlState;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** The text that a regular expression is matched against, by code point, with a bound on the work spent on it. */
final class RegexInput {
    static final int OUTSIDE = -1;

    private static final long MOST_STEPS = 1_000_000_000;
    private static final int COST_OF_A_SET = 8;

    private final int[] points;
    private long steps;

    RegexInput(String text) {
        points = text.codePoints().toArray();
    }

    int length() {
        return points.length;
    }

    int at(int position) {
        return position >= 0 && position < points.length ? points[position] : OUTSIDE;
    }

    String between(int from, int to) {
        return new String(points, from, to - from);
    }

    /** Every position up to and including this one. */
    BitSet upTo(int last) {
        BitSet all = new BitSet();
        all.set(0, last + 1);
        return all;
    }

    /** The positions that pass a test, moved forward by a distance. */
    BitSet step(BitSet positions, IntPredicate test, int distance) {
        BitSet moved = new BitSet();
        for (int position = positions.nextSetBit(0); position >= 0; position = positions.nextSetBit(position + 1)) {
            steps++;
            if (test.test(position)) {
                moved.set(position + distance);
            }
        }
        return charged(moved);
    }

    /** The positions that any number of characters of a set lead to. */
    BitSet run(BitSet starts, IntPredicate set) {
        BitSet ends = new BitSet();
        int start = starts.nextSetBit(0);
        while (start >= 0) {
            int end = start;
            while (end < points.length && set.test(points[end])) {
                end++;
            }
            steps += end - start;
            ends.set(start, end + 1);
            start = starts.nextSetBit(end + 1);
        }
        return charged(ends);
    }

    private BitSet charged(BitSet result) {
        steps += COST_OF_A_SET + result.size() / Long.SIZE / COST_OF_A_SET;
        if (steps > MOST_STEPS) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error(
                    "the regular expression takes too long on a text of this length");
        }
        return result;
    }
}

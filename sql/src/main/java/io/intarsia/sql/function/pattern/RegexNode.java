package io.intarsia.sql.function.pattern;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;

/**
 * A part of a regular expression. It is matched from a whole set of positions at once, so no input makes the time grow
 * exponentially. Groups are assigned afterwards, from the outside in, once the span of the whole match is known.
 */
sealed interface RegexNode {
    /** Which of several possible matches a part takes. */
    enum Preference {
        NONE,
        LONGEST,
        SHORTEST
    }

    /** The positions at which a match can end that begins at one of the starts, which are not changed. */
    BitSet advance(RegexInput subject, BitSet starts);

    default Preference preference() {
        return Preference.NONE;
    }

    default boolean captures() {
        return false;
    }

    /** Records the spans of the groups inside, given that this part matches just the text between two positions. */
    default void assign(RegexInput subject, int from, int to, int[] spans) {}

    default BitSet ends(RegexInput subject, int start) {
        BitSet starts = new BitSet();
        starts.set(start);
        return advance(subject, starts);
    }

    /** The end up to a limit that this part prefers, among those that pass a test; or -1. */
    default int preferredEnd(RegexInput subject, int from, int limit, IntPredicate test) {
        BitSet ends = ends(subject, from);
        boolean shortest = preference() == Preference.SHORTEST;
        int end = shortest ? ends.nextSetBit(from) : ends.previousSetBit(limit);
        while (end >= 0 && end <= limit && !test.test(end)) {
            end = shortest ? ends.nextSetBit(end + 1) : ends.previousSetBit(end - 1);
        }
        return end > limit ? -1 : end;
    }

    /** One character of a set. */
    record Symbol(IntPredicate set) implements RegexNode {
        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            return subject.step(starts, position -> set.test(subject.at(position)) && position < subject.length(), 1);
        }
    }

    /** A condition on a position, such as {@code ^} or a lookahead. */
    record Constraint(BiPredicate<RegexInput, Integer> condition) implements RegexNode {
        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            return subject.step(starts, position -> condition.test(subject, position), 0);
        }
    }

    /** Parts one after the other. The earlier ones choose first. */
    record Sequence(List<RegexNode> parts) implements RegexNode {
        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            BitSet positions = starts;
            for (int index = 0; index < parts.size() && !positions.isEmpty(); index++) {
                positions = parts.get(index).advance(subject, positions);
            }
            return positions;
        }

        @Override
        public Preference preference() {
            return parts.stream()
                    .map(RegexNode::preference)
                    .filter(own -> own != Preference.NONE)
                    .findFirst()
                    .orElse(Preference.NONE);
        }

        @Override
        public boolean captures() {
            return parts.stream().anyMatch(RegexNode::captures);
        }

        @Override
        public void assign(RegexInput subject, int from, int to, int[] spans) {
            int position = from;
            for (Sequence rest = this; rest.captures(); ) {
                int taken = rest.leadingRun();
                RegexNode first = taken == 1 ? rest.parts.get(0) : new Sequence(rest.parts.subList(0, taken));
                Sequence after = new Sequence(rest.parts.subList(taken, rest.parts.size()));
                int end = first.preferredEnd(
                        subject,
                        position,
                        to,
                        split -> after.ends(subject, split).get(to));
                first.assign(subject, position, end, spans);
                position = end;
                rest = after;
            }
        }

        /** Leading parts without groups choose together, as long as their preferences agree. */
        private int leadingRun() {
            Set<Preference> seen = EnumSet.of(Preference.NONE);
            int length = 0;
            for (RegexNode part : parts) {
                seen.add(part.preference());
                if (part.captures() || seen.size() > 2) {
                    break;
                }
                length++;
            }
            return Math.max(length, 1);
        }
    }

    /** Alternatives. */
    record Choice(List<RegexNode> branches) implements RegexNode {
        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            BitSet ends = new BitSet();
            branches.forEach(branch -> ends.or(branch.advance(subject, starts)));
            return ends;
        }

        @Override
        public Preference preference() {
            return Preference.LONGEST;
        }

        @Override
        public boolean captures() {
            return branches.stream().anyMatch(RegexNode::captures);
        }

        @Override
        public void assign(RegexInput subject, int from, int to, int[] spans) {
            branches.stream()
                    .filter(branch -> branch.ends(subject, from).get(to))
                    .findFirst()
                    .ifPresent(branch -> branch.assign(subject, from, to, spans));
        }
    }

    /** Capturing parentheses. */
    record Group(int number, RegexNode inner) implements RegexNode {
        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            return inner.advance(subject, starts);
        }

        @Override
        public Preference preference() {
            return inner.preference();
        }

        @Override
        public boolean captures() {
            return true;
        }

        @Override
        public void assign(RegexInput subject, int from, int to, int[] spans) {
            spans[2 * number] = from;
            spans[2 * number + 1] = to;
            inner.assign(subject, from, to, spans);
        }
    }

    /** A quantified part. Its groups capture the last repetition. */
    record Repetition(RegexNode inner, int least, int most, Preference preference) implements RegexNode {
        static final int UNBOUNDED = Integer.MAX_VALUE;

        @Override
        public BitSet advance(RegexInput subject, BitSet starts) {
            BitSet frontier = starts;
            for (int count = 0; count < least && !frontier.isEmpty(); count++) {
                frontier = inner.advance(subject, frontier);
            }
            if (inner instanceof Symbol symbol && most == UNBOUNDED) {
                return subject.run(frontier, symbol.set());
            }
            BitSet ends = (BitSet) frontier.clone();
            for (int count = least; count < most && !frontier.isEmpty(); count++) {
                frontier = (BitSet) inner.advance(subject, frontier).clone();
                frontier.andNot(ends);
                ends.or(frontier);
            }
            return ends;
        }

        @Override
        public boolean captures() {
            return most > 0 && inner.captures();
        }

        @Override
        public void assign(RegexInput subject, int from, int to, int[] spans) {
            if (!captures()) {
                return;
            }
            if (least > 0) {
                int last = fewer().preferredEnd(
                                subject,
                                from,
                                to,
                                split -> inner.ends(subject, split).get(to));
                inner.assign(subject, last, to, spans);
            } else if (from < to) {
                inner.assign(subject, startOfLast(subject, from, to), to, spans);
            } else if (inner.preference() != Preference.SHORTEST
                    && inner.ends(subject, from).get(to)) {
                inner.assign(subject, from, to, spans);
            }
        }

        private int startOfLast(RegexInput subject, int from, int to) {
            int position = from;
            for (Repetition rest = fewer(); ; rest = rest.fewer()) {
                int start = position;
                Repetition after = rest;
                position = inner.preferredEnd(
                        subject,
                        start,
                        to,
                        split -> split > start && after.ends(subject, split).get(to));
                if (position == to) {
                    return start;
                }
            }
        }

        private Repetition fewer() {
            return new Repetition(inner, Math.max(least - 1, 0), most == UNBOUNDED ? most : most - 1, preference);
        }
    }
}

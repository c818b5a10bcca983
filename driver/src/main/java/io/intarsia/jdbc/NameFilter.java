package io.intarsia.jdbc;

import java.util.BitSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The two ways in which the metadata's methods take a name. Null or an empty text matches any. */
final class NameFilter {
    private NameFilter() {}

    static Predicate<String> exactly(@Nullable String name) {
        return candidate -> name == null || name.isEmpty() || name.equals(candidate);
    }

    /** A pattern of LIKE, with the backslash as its escape. */
    static Predicate<String> like(@Nullable String pattern) {
        return candidate -> pattern == null
                || pattern.isEmpty()
                || matches(pattern, candidate.codePoints().toArray());
    }

    /** Keeps the set of lengths of the name's starts that the pattern so far matches, so no pattern can make it slow. */
    private static boolean matches(String pattern, int[] name) {
        int[] symbols = pattern.codePoints().toArray();
        BitSet reached = new BitSet();
        reached.set(0);
        int next = 0;
        while (next < symbols.length && !reached.isEmpty()) {
            boolean escaped = symbols[next] == '\\' && next + 1 < symbols.length;
            int symbol = symbols[escaped ? next + 1 : next];
            next += escaped ? 2 : 1;
            if (symbol == '%' && !escaped) {
                reached.set(reached.nextSetBit(0), name.length + 1);
            } else {
                for (int length = name.length; length > 0; length--) {
                    reached.set(
                            length,
                            reached.get(length - 1) && (name[length - 1] == symbol || (symbol == '_' && !escaped)));
                }
                reached.clear(0);
            }
        }
        return reached.get(name.length);
    }
}

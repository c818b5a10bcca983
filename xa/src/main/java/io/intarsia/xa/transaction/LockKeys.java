package io.intarsia.xa.transaction;

import io.intarsia.xa.connection.LockMode;
import java.util.Collection;

/** Keys as the numbers that the sites lock. Every process, of every release, must compute the same. */
final class LockKeys {
    private static final long OFFSET = 0xcbf29ce484222325L;
    private static final long PRIME = 0x100000001b3L;

    private LockKeys() {}

    /** In rising order, so that two calls cannot deadlock with each other. A collision only causes a needless wait. */
    static long[] numbers(String site, LockMode mode, Collection<String> keys) {
        // Two sites may lie in one database.
        long start = hash(mode == LockMode.CLAIM ? ~OFFSET : OFFSET, site + "@");
        return keys.stream()
                .mapToLong(key -> hash(start, key))
                .sorted()
                .distinct()
                .toArray();
    }

    /** FNV-1a over the characters. */
    private static long hash(long start, String key) {
        long hash = start;
        for (int index = 0; index < key.length(); index++) {
            hash = (hash ^ key.charAt(index)) * PRIME;
        }
        return hash;
    }
}

package io.intarsia.sql.function.library;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers the pattern that a call compiled last, since it is usually the same for every row. */
final class LastPatternCache<K, P> implements Function<K, P> {
    private record Entry<K, P>(K source, P pattern) {}

    private final Function<K, P> compiler;

    // Threads may overwrite each other's entry. That only costs a compilation, as an entry is immutable.
    private volatile @Nullable Entry<K, P> last;

    LastPatternCache(Function<K, P> compiler) {
        this.compiler = compiler;
    }

    @Override
    public P apply(K source) {
        Entry<K, P> entry = last;
        if (entry == null || !entry.source().equals(source)) {
            entry = new Entry<>(source, compiler.apply(source));
            last = entry;
        }
        return entry.pattern();
    }
}

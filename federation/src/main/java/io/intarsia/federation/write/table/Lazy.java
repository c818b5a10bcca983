package io.intarsia.federation.write.table;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first needed. Two threads may both make it; they then get the same one. */
public final class Lazy<T> {
    private final Supplier<T> maker;
    private final AtomicReference<@Nullable T> made = new AtomicReference<>();

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        T known = made.get();
        if (known != null) {
            return known;
        }
        T fresh = maker.get();
        T earlier = made.compareAndExchange(null, fresh);
        return earlier == null ? fresh : earlier;
    }
}

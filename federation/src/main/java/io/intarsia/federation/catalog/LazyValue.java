package io.intarsia.federation.catalog;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when it is first needed. Threads that race may each compute it, but all get the same one. */
public final class LazyValue<T> implements Supplier<T> {
    private final Supplier<T> computation;
    private final AtomicReference<@Nullable T> value = new AtomicReference<>();

    public LazyValue(Supplier<T> computation) {
        this.computation = computation;
    }

    @Override
    public T get() {
        T known = value.get();
        if (known != null) {
            return known;
        }
        T fresh = computation.get();
        T earlier = value.compareAndExchange(null, fresh);
        return earlier == null ? fresh : earlier;
    }
}

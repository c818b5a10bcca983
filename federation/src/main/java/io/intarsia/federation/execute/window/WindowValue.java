package io.intarsia.federation.execute.window;

import org.jspecify.annotations.Nullable;

/** One call's results in one partition. It is asked once for each entry, in order. */
@FunctionalInterface
interface WindowValue {
    @Nullable
    Object current();
}

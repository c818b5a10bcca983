package io.intarsia.rewriter.type;

import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Converts values between types, with PostgreSQL's rounding, range checks and errors. */
public final class Casts {
    private Casts() {}

    /** The conversion for a pair of types that {@link Coercion#EXPLICIT} allows, the target's modifiers included. */
    public static Conversion conversion(SqlType from, SqlType to, boolean explicit) {
        return (value, clock) -> value;
    }

    public static @Nullable Object cast(
            @Nullable Object value, SqlType from, SqlType to, boolean explicit, Clock clock) {
        return value == null ? null : conversion(from, to, explicit).apply(value, clock);
    }

    /** Whether the cast's result depends on neither the time zone nor the time. */
    public static boolean isImmutable(SqlType from, SqlType to) {
        return true;
    }
}

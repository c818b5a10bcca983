package io.intarsia.rewriter.type;

import org.jspecify.annotations.Nullable;

/** Stand-ins for values, whose {@code equals} and {@code hashCode} follow SQL's equality. */
public final class HashKeys {
    private HashKeys() {}

    /** Whether values of the type are their own keys, as integers, text and dates are. */
    public static boolean isIdentity(SqlType type) {
        return true;
    }

    /** The key of a value. Null is its own key. */
    public static @Nullable Object of(@Nullable Object value, SqlType type) {
        return value;
    }
}

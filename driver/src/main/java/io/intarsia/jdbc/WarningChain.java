package io.intarsia.jdbc;

import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** The chain of warnings of a connection or statement. */
final class WarningChain {
    private @Nullable SQLWarning first;

    @Nullable
    SQLWarning first() {
        return first;
    }

    void add(String message, String state) {
        SQLWarning warning = new SQLWarning(message, state);
        if (first == null) {
            first = warning;
        } else {
            first.setNextWarning(warning);
        }
    }

    void clear() {
        first = null;
    }
}

package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One of PostgreSQL's settings.
 *
 * @param name as SHOW labels it
 * @param form checks a value and gives it as SHOW would; null if it is not valid
 */
record Setting(String name, String initial, Effect effect, Function<String, @Nullable String> form) {
    /** What becomes of a new value. */
    enum Effect {
        /** It is honoured by the session, or makes no difference to any result. */
        SESSION,
        /** It is also set at each site that the session uses. */
        SITES,
        /** It would change results and is not honoured, so only the initial value is accepted. */
        FIXED,
        /** PostgreSQL does not let a session change it either. */
        READ_ONLY
    }

    String key() {
        return name.toLowerCase(Locale.ROOT);
    }

    String check(String value) {
        if (effect == Effect.READ_ONLY) {
            throw SqlState.CANT_CHANGE_RUNTIME_PARAM.error("parameter \"" + name + "\" cannot be changed");
        }
        String shown = form.apply(value);
        if (shown == null) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "invalid value for parameter \"" + name + "\": \"" + value + "\"");
        } else if (effect == Effect.FIXED && !shown.equalsIgnoreCase(initial)) {
            throw SqlError.unsupported("setting " + name + " to anything but \"" + initial + "\"");
        }
        return effect == Effect.FIXED ? initial : shown;
    }
}

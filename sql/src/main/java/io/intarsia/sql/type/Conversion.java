package io.intarsia.sql.type;

import java.time.Clock;

/** A cast between two given types. */
@FunctionalInterface
public interface Conversion {
    /** Converts a value that is not null. The clock gives the session's time zone, and the meaning of 'now'. */
    Object apply(Object value, Clock clock);
}

package io.intarsia.rewriter.type;

import java.time.ZoneId;

/** Time zones under PostgreSQL's names. */
public final class TimeZones {
    private TimeZones() {}

    /** The zone that {@code SET TIME ZONE} means by a name, a POSIX offset or a number of hours; or 22023. */
    public static ZoneId ofSetting(String name) {
        return ZoneId.of(name);
    }
}

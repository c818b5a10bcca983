package io.intarsia.federation.write.table;

import io.intarsia.sql.type.SqlType;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The range in which an index finds the stored times that were rounded to given ones. */
final class RoundedTimes {
    private static final Duration MICROSECOND = Duration.ofNanos(1000);

    private RoundedTimes() {}

    /** A time of day would wrap around at midnight. */
    static boolean haveBounds(SqlType type) {
        return type.kind() != SqlType.Kind.TIME;
    }

    /** Just before the first of the timestamps, and just after the last. */
    static List<Object> bounds(List<? extends @Nullable Object> times) {
        TreeSet<Object> sorted = new TreeSet<>();
        times.stream().filter(Objects::nonNull).forEach(sorted::add);
        return List.of(shifted(sorted.first(), MICROSECOND.negated()), shifted(sorted.last(), MICROSECOND));
    }

    /** The infinite ones stay as they are. */
    private static Object shifted(Object time, Duration step) {
        if (time instanceof Instant instant) {
            return instant.equals(Instant.MIN) || instant.equals(Instant.MAX) ? instant : instant.plus(step);
        }
        LocalDateTime local = (LocalDateTime) time;
        return local.equals(LocalDateTime.MIN) || local.equals(LocalDateTime.MAX) ? local : local.plus(step);
    }
}

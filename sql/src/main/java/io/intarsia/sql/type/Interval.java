package io.intarsia.sql.type;

import java.time.Duration;
import java.time.temporal.ChronoUnit;

/** PostgreSQL's interval: three fields that do not convert into one another. */
public record Interval(int months, int days, long microseconds) {
    public static final Interval ZERO = new Interval(0, 0, 0);
    public static final int DAYS_PER_MONTH = 30;
    public static final int MONTHS_PER_YEAR = 12;

    /** An interval of these fields, or 22008 if they do not fit. */
    public static Interval of(long months, long days, long microseconds) {
        if (months != (int) months || days != (int) days || isInfinite(months, days, microseconds)) {
            throw DateTimes.outOfRange("interval");
        }
        return new Interval((int) months, (int) days, microseconds);
    }

    /** PostgreSQL keeps the two extremes for its infinities. */
    static boolean isInfinite(long months, long days, long microseconds) {
        return months == days
                && ((months == Integer.MIN_VALUE && microseconds == Long.MIN_VALUE)
                        || (months == Integer.MAX_VALUE && microseconds == Long.MAX_VALUE));
    }

    public Interval plus(Interval other) {
        try {
            return of(
                    (long) months + other.months,
                    (long) days + other.days,
                    Math.addExact(microseconds, other.microseconds));
        } catch (ArithmeticException overflow) {
            throw DateTimes.outOfRange("interval");
        }
    }

    public Interval negated() {
        if (microseconds == Long.MIN_VALUE) {
            throw DateTimes.outOfRange("interval");
        }
        return of(-(long) months, -(long) days, -microseconds);
    }

    /** The length by which intervals compare, with a month of 30 days and a day of 24 hours. */
    public Duration span() {
        return Duration.ofDays((long) months * DAYS_PER_MONTH + days).plus(microseconds, ChronoUnit.MICROS);
    }
}

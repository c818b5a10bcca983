package io.intarsia.sql.type;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The units of intervals, {@code extract} and {@code date_trunc}, from the finest, with their spellings. */
public enum DateTimeUnit {
    MICROSECOND(0, 0, 1, "us usec usecs usecond useconds microsecon"),
    MILLISECOND(0, 0, 1000, "ms msec msecs msecond mseconds millisecon"),
    SECOND(0, 0, DateTimes.MICROS_PER_SECOND, "s sec secs second seconds"),
    MINUTE(0, 0, DateTimes.MICROS_PER_MINUTE, "m min mins minute minutes"),
    HOUR(0, 0, DateTimes.MICROS_PER_HOUR, "h hr hrs hour hours"),
    DAY(0, 1, 0, "d day days"),
    WEEK(0, 7, 0, "w week weeks"),
    MONTH(1, 0, 0, "mon mons month months"),
    QUARTER(3, 0, 0, "qtr quarter"),
    YEAR(12, 0, 0, "y yr yrs year years"),
    DECADE(120, 0, 0, "dec decs decade decades"),
    CENTURY(1200, 0, 0, "c cent century centuries"),
    MILLENNIUM(12_000, 0, 0, "mil mils millennia millennium");

    /** PostgreSQL compares only this many letters of a unit's name. */
    private static final int SIGNIFICANT_LETTERS = 10;

    private static final Map<String, DateTimeUnit> BY_SPELLING = new HashMap<>();

    static {
        for (DateTimeUnit unit : values()) {
            Stream.of(unit.spellings.split(" ", -1)).forEach(spelling -> BY_SPELLING.put(spelling, unit));
        }
    }

    private final int months;
    private final int days;
    private final long micros;
    private final String spellings;

    DateTimeUnit(int months, int days, long micros, String spellings) {
        this.months = months;
        this.days = days;
        this.micros = micros;
        this.spellings = spellings;
    }

    public static Optional<DateTimeUnit> named(String name) {
        String significant = name.substring(0, Math.min(name.length(), SIGNIFICANT_LETTERS));
        return Optional.ofNullable(BY_SPELLING.get(significant.toLowerCase(Locale.ROOT)));
    }

    /** One of the unit, which fills just one of an interval's fields. */
    public Interval length() {
        return new Interval(months, days, micros);
    }

    /** An interval without what is finer than this unit. */
    public Interval truncate(Interval interval) {
        if (months > 0) {
            return new Interval(interval.months() / months * months, 0, 0);
        }
        return new Interval(
                interval.months(), interval.days(), days > 0 ? 0 : interval.microseconds() / micros * micros);
    }
}

package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** The ranges of dates and times, their infinities, and the conversions between them. */
public final class DateTimes {
    public static final long MICROS_PER_SECOND = 1_000_000;
    public static final long MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
    public static final long MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
    public static final long MICROS_PER_DAY = 24 * MICROS_PER_HOUR;

    /** Where PostgreSQL counts timestamps from, so that all of them fit a long. */
    private static final LocalDateTime EPOCH = LocalDateTime.of(2000, 1, 1, 0, 0);

    private static final LocalDate FIRST_DAY = LocalDate.of(-4713, 11, 24);
    private static final int LAST_YEAR_OF_DATES = 5_874_897;
    private static final int LAST_YEAR_OF_TIMESTAMPS = 294_276;

    private DateTimes() {}

    /** 1 for {@code infinity}, -1 for {@code -infinity}, and 0 for any other date or timestamp. */
    public static int infinity(Object moment) {
        if (moment.equals(LocalDate.MAX) || moment.equals(LocalDateTime.MAX) || moment.equals(Instant.MAX)) {
            return 1;
        }
        return moment.equals(LocalDate.MIN) || moment.equals(LocalDateTime.MIN) || moment.equals(Instant.MIN) ? -1 : 0;
    }

    public static LocalDate checked(LocalDate date) {
        if (date.isBefore(FIRST_DAY) || date.getYear() > LAST_YEAR_OF_DATES) {
            throw outOfRange("date");
        }
        return date;
    }

    public static LocalDateTime checked(LocalDateTime timestamp) {
        if (timestamp.toLocalDate().isBefore(FIRST_DAY) || timestamp.getYear() > LAST_YEAR_OF_TIMESTAMPS) {
            throw outOfRange("timestamp");
        }
        return timestamp;
    }

    public static Instant checked(Instant instant) {
        return checked(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)).toInstant(ZoneOffset.UTC);
    }

    public static LocalDateTime startOf(LocalDate date) {
        return switch (infinity(date)) {
            case 1 -> LocalDateTime.MAX;
            case -1 -> LocalDateTime.MIN;
            default -> checked(date.atStartOfDay());
        };
    }

    /** What a clock in the zone shows at the instant. */
    public static LocalDateTime local(Instant instant, ZoneId zone) {
        return switch (infinity(instant)) {
            case 1 -> LocalDateTime.MAX;
            case -1 -> LocalDateTime.MIN;
            default -> LocalDateTime.ofInstant(instant, zone);
        };
    }

    /** When a clock in the zone shows the timestamp. Of two such instants PostgreSQL takes the later. */
    public static Instant instant(LocalDateTime timestamp, ZoneId zone) {
        return switch (infinity(timestamp)) {
            case 1 -> Instant.MAX;
            case -1 -> Instant.MIN;
            default -> checked(timestamp.atZone(zone).withLaterOffsetAtOverlap().toInstant());
        };
    }

    /** Microseconds since midnight. {@code LocalTime.MAX} stands for 24:00:00. */
    public static long micros(LocalTime time) {
        return time.equals(LocalTime.MAX) ? MICROS_PER_DAY : time.toNanoOfDay() / 1000;
    }

    public static LocalTime time(long micros) {
        return micros == MICROS_PER_DAY ? LocalTime.MAX : LocalTime.ofNanoOfDay(micros * 1000);
    }

    /** Microseconds since the start of 2000. */
    public static long micros(LocalDateTime timestamp) {
        return ChronoUnit.MICROS.between(EPOCH, timestamp);
    }

    public static LocalDateTime timestamp(long micros) {
        return checked(EPOCH.plus(micros, ChronoUnit.MICROS));
    }

    public static SqlError outOfRange(String what) {
        return SqlState.DATETIME_FIELD_OVERFLOW.error(what + " out of range");
    }
}

package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.Numbers;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** Arithmetic on dates, timestamps and intervals. */
final class DateTimeArithmetic {
    private static final double SECONDS_PER_DAY = 86_400;

    private DateTimeArithmetic() {}

    static LocalDate plusDays(LocalDate date, long days) {
        return DateTimes.infinity(date) != 0 ? date : DateTimes.checked(date.plusDays(days));
    }

    static long daysBetween(LocalDate later, LocalDate earlier) {
        if (DateTimes.infinity(later) != 0 || DateTimes.infinity(earlier) != 0) {
            throw SqlState.DATETIME_FIELD_OVERFLOW.error("cannot subtract infinite dates");
        }
        return later.toEpochDay() - earlier.toEpochDay();
    }

    static LocalDateTime plus(LocalDateTime timestamp, Interval interval) {
        if (DateTimes.infinity(timestamp) != 0) {
            return timestamp;
        }
        return DateTimes.checked(timestamp
                .plusMonths(interval.months())
                .plusDays(interval.days())
                .plus(interval.microseconds(), ChronoUnit.MICROS));
    }

    /** Months and then days move the zone's calendar; the rest is elapsed time. */
    static Instant plus(Instant instant, Interval interval, ZoneId zone) {
        if (DateTimes.infinity(instant) != 0) {
            return instant;
        }
        Instant result = instant;
        if (interval.months() != 0) {
            result = DateTimes.instant(DateTimes.local(result, zone).plusMonths(interval.months()), zone);
        }
        if (interval.days() != 0) {
            result = DateTimes.instant(DateTimes.local(result, zone).plusDays(interval.days()), zone);
        }
        return DateTimes.checked(result.plus(interval.microseconds(), ChronoUnit.MICROS));
    }

    static LocalTime plus(LocalTime time, long micros) {
        return DateTimes.time(
                Math.floorMod(DateTimes.micros(time) + micros % DateTimes.MICROS_PER_DAY, DateTimes.MICROS_PER_DAY));
    }

    static LocalDateTime utc(Instant instant) {
        return DateTimes.local(instant, ZoneOffset.UTC);
    }

    static Interval difference(LocalDateTime later, LocalDateTime earlier) {
        requireFinite(later, earlier);
        try {
            return justifyHours(new Interval(0, 0, ChronoUnit.MICROS.between(earlier, later)));
        } catch (ArithmeticException overflow) {
            throw DateTimes.outOfRange("interval");
        }
    }

    /** The difference field by field. A missing month is made up with the days of the earlier timestamp's month. */
    static Interval age(LocalDateTime later, LocalDateTime earlier) {
        requireFinite(later, earlier);
        if (later.isBefore(earlier)) {
            return age(/* later= */ earlier, /* earlier= */ later).negated();
        }
        long micros = DateTimes.micros(later.toLocalTime()) - DateTimes.micros(earlier.toLocalTime());
        int days = later.getDayOfMonth() - earlier.getDayOfMonth() - (micros < 0 ? 1 : 0);
        long months = Period.of(later.getYear() - earlier.getYear(), later.getMonthValue() - earlier.getMonthValue(), 0)
                .toTotalMonths();
        return Interval.of(
                days < 0 ? months - 1 : months,
                days < 0 ? days + earlier.toLocalDate().lengthOfMonth() : days,
                Math.floorMod(micros, DateTimes.MICROS_PER_DAY));
    }

    private static void requireFinite(LocalDateTime first, LocalDateTime second) {
        if (DateTimes.infinity(first) != 0 || DateTimes.infinity(second) != 0) {
            throw SqlError.unsupported("an infinite interval");
        }
    }

    static Interval justifyHours(Interval interval) {
        Duration span = new Interval(0, interval.days(), interval.microseconds()).span();
        long days = wholeDays(span);
        return Interval.of(interval.months(), days, span.minusDays(days).toNanos() / 1000);
    }

    static Interval justifyDays(Interval interval) {
        long days = (long) interval.months() * Interval.DAYS_PER_MONTH + interval.days();
        return Interval.of(days / Interval.DAYS_PER_MONTH, days % Interval.DAYS_PER_MONTH, interval.microseconds());
    }

    static Interval justify(Interval interval) {
        long days = wholeDays(interval.span());
        return Interval.of(
                days / Interval.DAYS_PER_MONTH,
                days % Interval.DAYS_PER_MONTH,
                interval.span().minusDays(days).toNanos() / 1000);
    }

    private static long wholeDays(Duration span) {
        return span.isNegative() ? -span.negated().toDays() : span.toDays();
    }

    static Interval times(Interval interval, double factor) {
        if (Double.isInfinite(factor) && !interval.span().isZero()) {
            throw SqlError.unsupported("an infinite interval");
        }
        return spread(interval.months() * factor, interval.days() * factor, (double) interval.microseconds() * factor);
    }

    static Interval dividedBy(Interval interval, double divisor) {
        if (divisor == 0) {
            throw Numbers.divisionByZero();
        }
        return spread(
                interval.months() / divisor, interval.days() / divisor, (double) interval.microseconds() / divisor);
    }

    /** Lets fractions of months and days flow down, rounding at the same steps as PostgreSQL. */
    private static Interval spread(double months, double days, double micros) {
        double daysOfMonths = toMicroPrecision(months % 1 * Interval.DAYS_PER_MONTH);
        double seconds = toMicroPrecision((days % 1 + daysOfMonths - (int) daysOfMonths) * SECONDS_PER_DAY);
        double time = Math.rint(micros + seconds % SECONDS_PER_DAY * 1e6);
        if (!(Math.abs(time) < 0x1p63 && Math.abs(days) < 0x1p32)) {
            throw DateTimes.outOfRange("interval");
        }
        return Interval.of(
                (long) months, (long) days + (long) (seconds / SECONDS_PER_DAY) + (long) daysOfMonths, (long) time);
    }

    private static double toMicroPrecision(double value) {
        return Math.rint(value * 1e6) / 1e6;
    }

    /** The start of the stride that holds the timestamp, in a grid through the origin. */
    static LocalDateTime bin(Interval stride, LocalDateTime timestamp, LocalDateTime origin) {
        if (DateTimes.infinity(timestamp) != 0) {
            return timestamp;
        }
        if (stride.months() != 0) {
            throw SqlError.unsupported("binning timestamps into intervals that contain months or years");
        }
        if (stride.span().compareTo(Duration.ZERO) <= 0 || DateTimes.infinity(origin) != 0) {
            throw SqlState.DATETIME_FIELD_OVERFLOW.error("date_bin needs a stride above zero and a finite origin");
        }
        try {
            long micros =
                    Math.addExact(Math.multiplyExact(stride.days(), DateTimes.MICROS_PER_DAY), stride.microseconds());
            return DateTimes.checked(timestamp.minus(
                    Math.floorMod(ChronoUnit.MICROS.between(origin, timestamp), micros), ChronoUnit.MICROS));
        } catch (ArithmeticException overflow) {
            throw DateTimes.outOfRange("interval");
        }
    }

    /** A date whose negative years count BC. */
    static LocalDate date(long year, long month, long day) {
        try {
            if (year == 0) {
                throw new DateTimeException("there is no year 0");
            }
            return DateTimes.checked(LocalDate.of((int) (year < 0 ? year + 1 : year), (int) month, (int) day));
        } catch (DateTimeException invalid) {
            throw SqlState.DATETIME_FIELD_OVERFLOW.error(
                    "date field value out of range: " + year + "-" + month + "-" + day);
        }
    }

    static long microsOfDay(long hour, long minute, double second) {
        double micros = Math.rint(second * 1e6);
        boolean valid = hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && micros >= 0 && micros <= 60e6;
        long total =
                valid ? hour * DateTimes.MICROS_PER_HOUR + minute * DateTimes.MICROS_PER_MINUTE + (long) micros : -1;
        if (total < 0 || total > DateTimes.MICROS_PER_DAY) {
            throw SqlState.DATETIME_FIELD_OVERFLOW.error(
                    "time field value out of range: " + hour + ":" + minute + ":" + second);
        }
        return total;
    }
}

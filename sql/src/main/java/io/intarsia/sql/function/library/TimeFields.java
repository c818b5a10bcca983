package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.DateTimeUnit;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** {@code extract} and {@code date_trunc}: the fields of dates, times and intervals. */
final class TimeFields {
    private static final Set<String> WITHOUT_UNIT = Set.of(
            "epoch", "dow", "doy", "isodow", "isoyear", "julian", "timezone", "timezone_hour", "timezone_minute");
    private static final Set<String> EVER_GROWING =
            Set.of("epoch", "isoyear", "julian", "year", "decade", "century", "millennium");

    /** A year of an interval counts 365.25 days. */
    private static final long SECONDS_PER_YEAR = 31_557_600;

    private TimeFields() {}

    /** A field under its usual name, whichever way it was spelled. */
    static String field(String spelling) {
        String folded = spelling.toLowerCase(Locale.ROOT);
        return WITHOUT_UNIT.contains(folded) ? folded : name(unit(spelling));
    }

    static DateTimeUnit unit(String spelling) {
        return DateTimeUnit.named(spelling)
                .orElseThrow(() -> SqlState.INVALID_PARAMETER_VALUE.error("unit \"" + spelling + "\" not recognized"));
    }

    private static String name(DateTimeUnit unit) {
        return unit.name().toLowerCase(Locale.ROOT);
    }

    /** Whether the field of an infinite timestamp is infinite, rather than null. */
    static boolean grows(String field) {
        return EVER_GROWING.contains(field);
    }

    /** The field of a finite value. */
    static BigDecimal extract(String field, Object value, ZoneId zone) {
        if (value instanceof LocalDate date) {
            return BigDecimal.valueOf(field.equals("epoch") ? date.toEpochDay() * 86_400 : ofDate(field, date));
        }
        if (value instanceof LocalDateTime timestamp) {
            return ofTimestamp(field, timestamp);
        }
        if (value instanceof Instant instant) {
            return ofInstant(field, instant, zone);
        }
        return value instanceof Interval interval
                ? ofInterval(field, interval)
                : ofTime(field, DateTimes.micros((LocalTime) value)).orElseThrow(() -> unsupported(field));
    }

    /** A field as {@code date_part} gives it, which for some adds parts as floats and so rounds more than once. */
    static double approximate(String field, Object value, BigDecimal exact) {
        if (field.equals("epoch") && value instanceof Interval interval) {
            long years = interval.months() / Interval.MONTHS_PER_YEAR;
            return (double) interval.microseconds() / 1e6
                    + (double) (years * SECONDS_PER_YEAR)
                    + (double) new Interval(interval.months() % Interval.MONTHS_PER_YEAR, 0, 0)
                            .span()
                            .toSeconds()
                    + (double) Duration.ofDays(interval.days()).toSeconds();
        }
        BigDecimal part = switch (field) {
            case "second", "julian" -> exact.remainder(BigDecimal.ONE);
            case "millisecond" -> exact.remainder(BigDecimal.valueOf(1000));

            default -> exact;
        };
        return exact.subtract(part).doubleValue() + part.doubleValue();
    }

    private static BigDecimal ofInstant(String field, Instant instant, ZoneId zone) {
        int offset = zone.getRules().getOffset(instant).getTotalSeconds();
        return switch (field) {
            case "timezone" -> BigDecimal.valueOf(offset);
            case "timezone_hour" -> BigDecimal.valueOf(offset / 3600);
            case "timezone_minute" -> BigDecimal.valueOf(offset / 60 % 60);
            default -> ofTimestamp(field, DateTimes.local(instant, field.equals("epoch") ? ZoneOffset.UTC : zone));
        };
    }

    private static BigDecimal ofTimestamp(String field, LocalDateTime timestamp) {
        long micros = DateTimes.micros(timestamp.toLocalTime());
        LocalDate date = timestamp.toLocalDate();
        return switch (field) {
            case "epoch" -> BigDecimal.valueOf(date.toEpochDay() * 86_400).add(BigDecimal.valueOf(micros, 6));
            case "julian" ->
                BigDecimal.valueOf(ofDate(field, date))
                        .add(Decimals.divide(BigDecimal.valueOf(micros), BigDecimal.valueOf(DateTimes.MICROS_PER_DAY)));
            default -> ofTime(field, micros).orElseGet(() -> BigDecimal.valueOf(ofDate(field, date)));
        };
    }

    private static Optional<BigDecimal> ofTime(String field, long micros) {
        long ofMinute = micros % DateTimes.MICROS_PER_MINUTE;
        return Optional.ofNullable(
                switch (field) {
                    case "microsecond" -> BigDecimal.valueOf(ofMinute);
                    case "millisecond" -> BigDecimal.valueOf(ofMinute, 3);
                    case "second" -> BigDecimal.valueOf(ofMinute, 6);
                    case "minute" -> BigDecimal.valueOf(micros / DateTimes.MICROS_PER_MINUTE % 60);
                    case "hour" -> BigDecimal.valueOf(micros / DateTimes.MICROS_PER_HOUR);
                    case "epoch" -> BigDecimal.valueOf(micros, 6);
                    default -> null;
                });
    }

    static long ofDate(String field, LocalDate date) {
        int year = date.getYear();
        return switch (field) {
            case "day" -> date.getDayOfMonth();
            case "month" -> date.getMonthValue();
            case "quarter" -> date.get(IsoFields.QUARTER_OF_YEAR);
            case "week" -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case "year" -> skippingZero(year);
            case "isoyear" -> skippingZero(date.get(IsoFields.WEEK_BASED_YEAR));
            case "decade" -> Math.floorDiv(year, 10);
            case "century" -> skippingZero(Math.floorDiv(year + 99, 100));
            case "millennium" -> skippingZero(Math.floorDiv(year + 999, 1000));
            case "dow" -> date.getDayOfWeek().getValue() % 7;
            case "isodow" -> date.getDayOfWeek().getValue();
            case "doy" -> date.getDayOfYear();
            case "julian" -> date.getLong(JulianFields.JULIAN_DAY);
            default -> throw unsupported(field);
        };
    }

    /** The year, century or millennium before the first is -1. */
    private static int skippingZero(int count) {
        return count > 0 ? count : count - 1;
    }

    private static BigDecimal ofInterval(String field, Interval interval) {
        int months = interval.months() % Interval.MONTHS_PER_YEAR;
        return switch (field) {
            case "epoch" ->
                BigDecimal.valueOf(interval.months() / Interval.MONTHS_PER_YEAR * SECONDS_PER_YEAR
                                + new Interval(months, interval.days(), 0)
                                        .span()
                                        .toSeconds())
                        .add(BigDecimal.valueOf(interval.microseconds(), 6));
            case "day" -> BigDecimal.valueOf(interval.days());
            case "month" -> BigDecimal.valueOf(months);
            case "quarter" -> BigDecimal.valueOf(months / 3 + 1);
            case "year", "decade", "century", "millennium" ->
                BigDecimal.valueOf(interval.months() / unit(field).length().months());
            default -> ofTime(field, interval.microseconds()).orElseThrow(() -> unsupported(field));
        };
    }

    static LocalDateTime truncate(DateTimeUnit unit, LocalDateTime timestamp) {
        if (DateTimes.infinity(timestamp) != 0) {
            return timestamp;
        }
        LocalDate date = timestamp.toLocalDate();
        int year = date.getYear();
        LocalDate first = switch (unit) {
            case WEEK -> date.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY));
            case MONTH -> date.withDayOfMonth(1);
            case QUARTER -> date.with(IsoFields.DAY_OF_QUARTER, 1);
            case YEAR -> date.withDayOfYear(1);
            case DECADE -> LocalDate.ofYearDay(year - Math.floorMod(year, 10), 1);
            case CENTURY -> LocalDate.ofYearDay(year - Math.floorMod(year - 1, 100), 1);
            case MILLENNIUM -> LocalDate.ofYearDay(year - Math.floorMod(year - 1, 1000), 1);
            default -> date;
        };
        Interval time = unit.truncate(new Interval(0, 0, DateTimes.micros(timestamp.toLocalTime())));
        return DateTimes.checked(first.atStartOfDay().plus(time.microseconds(), ChronoUnit.MICROS));
    }

    /** Below a day the offset stays as it was, so an hour that occurs twice is not confused with its twin. */
    static Instant truncate(DateTimeUnit unit, Instant instant, ZoneId zone) {
        ZoneId fixed = unit.compareTo(DateTimeUnit.DAY) < 0 && DateTimes.infinity(instant) == 0
                ? zone.getRules().getOffset(instant)
                : zone;
        return DateTimes.instant(truncate(unit, DateTimes.local(instant, zone)), fixed);
    }

    static Interval truncate(DateTimeUnit unit, Interval interval) {
        if (unit == DateTimeUnit.WEEK) {
            throw unsupported(name(unit));
        }
        return unit.truncate(interval);
    }

    private static SqlError unsupported(String field) {
        return SqlError.unsupported("unit \"" + field + "\" for this type");
    }
}

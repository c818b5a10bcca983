package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.DateTimeUnit;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TimeZones;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions of dates, times and intervals. */
final class TimeFunctions {
    private static final List<String> TEMPORAL = List.of("date", "time", "timestamp", "timestamptz", "interval");
    private static final String TIMESTAMP_FIELDS = "int4 int4 int4 int4 int4 float8";
    private static final List<DateTimeUnit> INTERVAL_FIELDS = List.of(
            DateTimeUnit.YEAR,
            DateTimeUnit.MONTH,
            DateTimeUnit.WEEK,
            DateTimeUnit.DAY,
            DateTimeUnit.HOUR,
            DateTimeUnit.MINUTE);

    private TimeFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "extract" -> TEMPORAL.forEach(type -> defineField(scalars, type, true));
            case "date_part" -> TEMPORAL.forEach(type -> defineField(scalars, type, false));
            case "date_trunc" -> defineTruncation(scalars);
            case "date_bin" -> {
                scalars.ternary("interval timestamp timestamp -> timestamp", DateTimeArithmetic::bin);
                scalars.ternary(
                        "interval timestamptz timestamptz -> timestamptz",
                        (Interval stride, Instant instant, Instant origin) -> DateTimes.instant(
                                DateTimeArithmetic.bin(
                                        stride, DateTimeArithmetic.utc(instant), DateTimeArithmetic.utc(origin)),
                                ZoneOffset.UTC));
            }
            case "age" -> Stream.of("timestamp", "timestamptz").forEach(type -> defineAge(scalars, type));
            case "timezone" -> defineZoneChanges(scalars);
            case "date_add" -> defineShift(scalars, UnaryOperator.identity());
            case "date_subtract" -> defineShift(scalars, Interval::negated);
            case "justify_hours" -> scalars.unary("interval -> interval", DateTimeArithmetic::justifyHours);
            case "justify_days" -> scalars.unary("interval -> interval", DateTimeArithmetic::justifyDays);
            case "justify_interval" -> scalars.unary("interval -> interval", DateTimeArithmetic::justify);
            case "isfinite" ->
                scalars.each(
                        List.of("date", "timestamp", "timestamptz", "interval"),
                        "bool",
                        (arguments, environment) -> DateTimes.infinity(arguments[0]) == 0);
            default -> defineConstructors(scalars);
        }
        FormattingFunctions.define(scalars);
    }

    private static void defineConstructors(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "make_date" -> scalars.ternary("int4 int4 int4 -> date", DateTimeArithmetic::date);
            case "make_time" ->
                scalars.ternary(
                        "int4 int4 float8 -> time",
                        (Long hour, Long minute, Double second) ->
                                DateTimes.time(DateTimeArithmetic.microsOfDay(hour, minute, second)));
            case "make_timestamp" ->
                scalars.general(TIMESTAMP_FIELDS + " -> timestamp", (arguments, environment) -> timestamp(arguments));
            case "make_timestamptz" -> {
                scalars.with(FunctionTrait.STABLE)
                        .general(
                                TIMESTAMP_FIELDS + " -> timestamptz",
                                (arguments, environment) -> DateTimes.instant(
                                        timestamp(arguments),
                                        environment.clock().getZone()));
                scalars.general(
                        TIMESTAMP_FIELDS + " text -> timestamptz",
                        (arguments, environment) -> TimeZones.ofFields(timestamp(arguments), (String) arguments[6]));
            }
            case "make_interval" -> {
                IntStream.rangeClosed(0, INTERVAL_FIELDS.size())
                        .forEach(given -> scalars.general(
                                "int4 ".repeat(given) + "-> interval",
                                (arguments, environment) -> interval(arguments)));
                scalars.general(
                        "int4 ".repeat(INTERVAL_FIELDS.size()) + "float8 -> interval",
                        (arguments, environment) -> interval(arguments));
            }
            case "to_timestamp" -> scalars.unary("float8 -> timestamptz", TimeFunctions::sinceEpoch);
            default -> {}
        }
    }

    private static void defineField(ScalarOverloads scalars, String type, boolean exact) {
        scalars.with(FunctionTrait.ZONED)
                .perCall("text " + type + (exact ? " -> numeric" : " -> float8"), (types, collation) -> {
                    Function<String, String> fields = new LastPatternCache<>(TimeFields::field);
                    return (arguments, environment) -> {
                        String field = fields.apply((String) arguments[0]);
                        Object value = !exact && arguments[1] instanceof LocalDate date
                                ? DateTimes.startOf(date)
                                : arguments[1];
                        int infinity = DateTimes.infinity(value);
                        if (infinity != 0) {
                            return TimeFields.grows(field)
                                    ? Casts.cast(
                                            infinity * Double.POSITIVE_INFINITY,
                                            SqlType.DOUBLE,
                                            types.result(),
                                            true,
                                            environment.clock())
                                    : null;
                        }
                        BigDecimal number = TimeFields.extract(
                                field, value, environment.clock().getZone());
                        return exact ? number : (Object) TimeFields.approximate(field, value, number);
                    };
                });
    }

    private static void defineTruncation(ScalarOverloads scalars) {
        scalars.binary(
                "text timestamp -> timestamp",
                (String unit, LocalDateTime timestamp) -> TimeFields.truncate(TimeFields.unit(unit), timestamp));
        scalars.binary(
                "text interval -> interval",
                (String unit, Interval interval) -> TimeFields.truncate(TimeFields.unit(unit), interval));
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "text timestamptz -> timestamptz",
                        (arguments, environment) -> TimeFields.truncate(
                                TimeFields.unit((String) arguments[0]),
                                (Instant) arguments[1],
                                environment.clock().getZone()));
        scalars.ternary(
                "text timestamptz text -> timestamptz",
                (String unit, Instant instant, String zone) ->
                        TimeFields.truncate(TimeFields.unit(unit), instant, TimeZones.named(zone)));
    }

    private static void defineAge(ScalarOverloads scalars, String type) {
        scalars.with(FunctionTrait.ZONED)
                .general(
                        type + " " + type + " -> interval",
                        (arguments, environment) -> DateTimeArithmetic.age(
                                local(arguments[0], environment), local(arguments[1], environment)));
        scalars.with(FunctionTrait.STABLE, FunctionTrait.DRIVER_ONLY)
                .general(
                        type + " -> interval",
                        (arguments, environment) -> DateTimeArithmetic.age(
                                LocalDate.now(environment.clock()).atStartOfDay(), local(arguments[0], environment)));
    }

    private static LocalDateTime local(Object timestamp, EvaluationEnvironment environment) {
        return timestamp instanceof Instant instant
                ? DateTimes.local(instant, environment.clock().getZone())
                : (LocalDateTime) timestamp;
    }

    private static void defineShift(ScalarOverloads scalars, UnaryOperator<Interval> direction) {
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "timestamptz interval -> timestamptz",
                        (arguments, environment) -> TimeOperators.plus(
                                arguments[0], direction.apply((Interval) arguments[1]), environment));
        scalars.ternary(
                "timestamptz interval text -> timestamptz",
                (Instant instant, Interval interval, String zone) ->
                        DateTimeArithmetic.plus(instant, direction.apply(interval), TimeZones.named(zone)));
    }

    private static void defineZoneChanges(ScalarOverloads scalars) {
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "timestamptz -> timestamp",
                        (arguments, environment) -> DateTimes.local(
                                (Instant) arguments[0], environment.clock().getZone()));
        scalars.with(FunctionTrait.STABLE)
                .general(
                        "timestamp -> timestamptz",
                        (arguments, environment) -> DateTimes.instant(
                                (LocalDateTime) arguments[0],
                                environment.clock().getZone()));
        scalars.binary(
                "text timestamptz -> timestamp", (String zone, Instant instant) -> TimeZones.local(instant, zone));
        scalars.binary(
                "text timestamp -> timestamptz",
                (String zone, LocalDateTime timestamp) -> TimeZones.instant(timestamp, zone));
        scalars.binary(
                "interval timestamptz -> timestamp",
                (Interval offset, Instant instant) -> DateTimes.local(instant, zone(offset)));
        scalars.binary(
                "interval timestamp -> timestamptz",
                (Interval offset, LocalDateTime timestamp) -> DateTimes.instant(timestamp, zone(offset)));
    }

    private static ZoneId zone(Interval offset) {
        long seconds = offset.microseconds() / DateTimes.MICROS_PER_SECOND;
        if (offset.months() != 0 || offset.days() != 0 || Math.abs(seconds) > ZoneOffset.MAX.getTotalSeconds()) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "an interval time zone has no months or days, and at most 18 hours");
        }
        return ZoneOffset.ofTotalSeconds((int) seconds);
    }

    private static LocalDateTime timestamp(@Nullable Object[] fields) {
        LocalDate date = DateTimeArithmetic.date((Long) fields[0], (Long) fields[1], (Long) fields[2]);
        long micros = DateTimeArithmetic.microsOfDay((Long) fields[3], (Long) fields[4], (Double) fields[5]);
        return DateTimes.checked(date.atStartOfDay().plus(micros, ChronoUnit.MICROS));
    }

    private static Interval interval(@Nullable Object[] fields) {
        Interval sum = Interval.ZERO;
        for (int index = 0; index < fields.length; index++) {
            DateTimeUnit unit = index < INTERVAL_FIELDS.size() ? INTERVAL_FIELDS.get(index) : DateTimeUnit.SECOND;
            sum = sum.plus(DateTimeArithmetic.times(unit.length(), ((Number) fields[index]).doubleValue()));
        }
        return sum;
    }

    private static Instant sinceEpoch(double seconds) {
        if (Double.isInfinite(seconds)) {
            return seconds > 0 ? Instant.MAX : Instant.MIN;
        }
        double micros = Math.rint((seconds - (double) DateTimes.timestamp(0).toEpochSecond(ZoneOffset.UTC)) * 1e6);
        if (!(Math.abs(micros) < 0x1p63)) {
            throw DateTimes.outOfRange("timestamp");
        }
        return DateTimes.timestamp((long) micros).toInstant(ZoneOffset.UTC);
    }
}

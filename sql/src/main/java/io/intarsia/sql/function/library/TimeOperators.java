package io.intarsia.sql.function.library;

import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operators of dates, times and intervals. */
final class TimeOperators {
    private TimeOperators() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "+" -> defineSums(scalars);
            case "-" -> defineDifferences(scalars);
            case "*" -> scalars.commutative("interval", "float8", "interval", DateTimeArithmetic::times);
            case "/" -> scalars.binary("interval float8 -> interval", DateTimeArithmetic::dividedBy);
            case "overlaps" ->
                Stream.of("timestamp", "timestamptz", "time").forEach(type -> defineOverlaps(scalars, type));
            default -> {}
        }
    }

    private static void defineSums(ScalarOverloads scalars) {
        scalars.commutative("date", "int4", "date", DateTimeArithmetic::plusDays);
        scalars.commutative(
                "date",
                "interval",
                "timestamp",
                (LocalDate date, Interval interval) -> DateTimeArithmetic.plus(DateTimes.startOf(date), interval));
        scalars.commutative(
                "date",
                "time",
                "timestamp",
                (LocalDate date, LocalTime time) ->
                        DateTimeArithmetic.plus(DateTimes.startOf(date), new Interval(0, 0, DateTimes.micros(time))));
        scalars.commutative(
                "timestamp",
                "interval",
                "timestamp",
                (LocalDateTime timestamp, Interval interval) -> DateTimeArithmetic.plus(timestamp, interval));
        scalars.commutative(
                "time",
                "interval",
                "time",
                (LocalTime time, Interval interval) -> DateTimeArithmetic.plus(time, interval.microseconds()));
        scalars.binary("interval interval -> interval", Interval::plus);
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "timestamptz interval -> timestamptz",
                        (arguments, environment) -> plus(arguments[0], (Interval) arguments[1], environment));
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "interval timestamptz -> timestamptz",
                        (arguments, environment) -> plus(arguments[1], (Interval) arguments[0], environment));
    }

    private static void defineDifferences(ScalarOverloads scalars) {
        scalars.binary("date int4 -> date", (LocalDate date, Long days) -> DateTimeArithmetic.plusDays(date, -days));
        scalars.binary("date date -> int4", DateTimeArithmetic::daysBetween);
        scalars.binary(
                "date interval -> timestamp",
                (LocalDate date, Interval interval) ->
                        DateTimeArithmetic.plus(DateTimes.startOf(date), interval.negated()));
        scalars.binary(
                "timestamp interval -> timestamp",
                (LocalDateTime timestamp, Interval interval) -> DateTimeArithmetic.plus(timestamp, interval.negated()));
        scalars.binary("timestamp timestamp -> interval", DateTimeArithmetic::difference);
        scalars.with(FunctionTrait.ZONED)
                .general(
                        "timestamptz interval -> timestamptz",
                        (arguments, environment) ->
                                plus(arguments[0], ((Interval) arguments[1]).negated(), environment));
        scalars.binary(
                "timestamptz timestamptz -> interval",
                (Instant later, Instant earlier) ->
                        DateTimeArithmetic.difference(DateTimeArithmetic.utc(later), DateTimeArithmetic.utc(earlier)));
        scalars.binary(
                "time interval -> time",
                (LocalTime time, Interval interval) -> DateTimeArithmetic.plus(time, -interval.microseconds()));
        scalars.binary(
                "time time -> interval",
                (LocalTime later, LocalTime earlier) ->
                        new Interval(0, 0, DateTimes.micros(later) - DateTimes.micros(earlier)));
        scalars.binary("interval interval -> interval", (Interval left, Interval right) -> left.plus(right.negated()));
        scalars.unary("interval -> interval", Interval::negated);
    }

    /** Adds an interval to a time or to either kind of timestamp. */
    static Object plus(Object moment, Interval interval, EvaluationEnvironment environment) {
        if (moment instanceof Instant instant) {
            return DateTimeArithmetic.plus(
                    instant, interval, environment.clock().getZone());
        }
        return moment instanceof LocalTime time
                ? DateTimeArithmetic.plus(time, interval.microseconds())
                : DateTimeArithmetic.plus((LocalDateTime) moment, interval);
    }

    private static void defineOverlaps(ScalarOverloads scalars, String type) {
        for (String ends : List.of("T T T T", "T interval T T", "T T T interval", "T interval T interval")) {
            scalars.with(FunctionTrait.TAKES_NULLS, FunctionTrait.ZONED)
                    .perCall(ends.replace("T", type) + " -> bool", (types, collation) -> {
                        Comparator<Object> order = collation.comparator(types.parameter(0));
                        return (arguments, environment) -> overlap(
                                period(arguments[0], arguments[1], order, environment),
                                period(arguments[2], arguments[3], order, environment),
                                order);
                    });
        }
    }

    /** The known ends of a period, in order. */
    private static List<Object> period(
            @Nullable Object start, @Nullable Object end, Comparator<Object> order, EvaluationEnvironment environment) {
        Object other = end instanceof Interval length ? (start == null ? null : plus(start, length, environment)) : end;
        return Stream.of(start, other).filter(Objects::nonNull).sorted(order).toList();
    }

    private static @Nullable Boolean overlap(List<Object> first, List<Object> second, Comparator<Object> order) {
        if (first.isEmpty() || second.isEmpty()) {
            return null;
        }
        int starts = order.compare(first.get(0), second.get(0));
        List<Object> earlier = starts < 0 ? first : second;
        List<Object> later = starts < 0 ? second : first;
        if (starts != 0 && earlier.size() == 2 && order.compare(later.get(0), earlier.get(1)) < 0) {
            return true;
        }
        return (first.size() == 2 && second.size() == 2) ? (Boolean) (starts == 0) : null;
    }
}

package io.intarsia.sql.type;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.StringJoiner;

/** Prints dates, times and intervals. */
public final class DateTimeText {
    private DateTimeText() {}

    static String date(LocalDate date) {
        return infinity(date).orElseGet(() -> day(date) + era(date));
    }

    /** A timestamp with this separator between its date and time, and this text for its zone. */
    public static String timestamp(LocalDateTime timestamp, char separator, String zone) {
        LocalDate date = timestamp.toLocalDate();
        return infinity(timestamp)
                .orElseGet(() ->
                        day(date) + separator + time(DateTimes.micros(timestamp.toLocalTime())) + zone + era(date));
    }

    static String instant(Instant instant, ZoneId zone) {
        return infinity(instant)
                .orElseGet(() -> timestamp(
                        DateTimes.local(instant, zone),
                        ' ',
                        offset(zone.getRules().getOffset(instant))));
    }

    /** An offset with its minutes and seconds only where they are not zero. */
    public static String offset(ZoneOffset offset) {
        if (offset.getTotalSeconds() == 0) {
            return "+00";
        }
        return offset.getTotalSeconds() % 3600 == 0 ? offset.getId().substring(0, 3) : offset.getId();
    }

    /** Hours, minutes and seconds of a count that is not negative. */
    static String time(long micros) {
        long seconds = Long.divideUnsigned(micros, DateTimes.MICROS_PER_SECOND);
        long fraction = Long.remainderUnsigned(micros, DateTimes.MICROS_PER_SECOND);
        String whole = padded(seconds / 3600, 2) + ':' + padded(seconds / 60 % 60, 2) + ':' + padded(seconds % 60, 2);
        return fraction == 0
                ? whole
                : whole
                        + BigDecimal.valueOf(fraction, 6)
                                .stripTrailingZeros()
                                .toPlainString()
                                .substring(1);
    }

    static String interval(Interval interval) {
        StringJoiner text = new StringJoiner(" ");
        int[] amounts = {interval.months() / 12, interval.months() % 12, interval.days()};
        String[] units = {" year", " mon", " day"};
        boolean afterNegative = false;
        for (int field = 0; field < amounts.length; field++) {
            int amount = amounts[field];
            if (amount != 0) {
                text.add((afterNegative && amount > 0 ? "+" : "") + amount + units[field] + (amount == 1 ? "" : "s"));
                afterNegative = amount < 0;
            }
        }
        long micros = interval.microseconds();
        if (micros != 0 || text.length() == 0) {
            text.add(micros < 0 ? "-" + time(-micros) : (afterNegative ? "+" : "") + time(micros));
        }
        return text.toString();
    }

    private static Optional<String> infinity(Object moment) {
        int sign = DateTimes.infinity(moment);
        return sign == 0 ? Optional.empty() : Optional.of(sign > 0 ? "infinity" : "-infinity");
    }

    private static String day(LocalDate date) {
        int year = date.getYear() > 0 ? date.getYear() : 1 - date.getYear();
        return padded(year, 4) + '-' + padded(date.getMonthValue(), 2) + '-' + padded(date.getDayOfMonth(), 2);
    }

    private static String era(LocalDate date) {
        return date.getYear() > 0 ? "" : " BC";
    }

    /** A number that is not negative, with zeros in front up to a width. */
    public static String padded(long number, int width) {
        String digits = Long.toString(number);
        return digits.length() >= width ? digits : "0".repeat(width - digits.length()) + digits;
    }
}

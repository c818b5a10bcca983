package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.DateTimeText;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a timestamp or an interval by a template of {@code to_char}.
 *
 * @param fields an interval, or for a timestamp its time of day
 */
record DateTimeTemplateWriter(
        Interval fields, @Nullable LocalDate date, @Nullable ZonedDateTime zoned) {
    private static final List<String> ROMAN_MONTHS =
            List.of("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII");
    private static final int LONGEST_NAME = 9;

    /** The abbreviations on which Java's locale data and PostgreSQL's zone data agree. */
    private static final Set<String> ABBREVIATIONS = Set.of(
            "UTC", "GMT", "BST", "CET", "CEST", "EET", "EEST", "WET", "WEST", "EST", "EDT", "CST", "CDT", "MST", "MDT",
            "PST", "PDT", "JST", "IST", "AEST", "AEDT");

    static DateTimeTemplateWriter of(Object value, ZoneId zone) {
        if (value instanceof Interval interval) {
            return new DateTimeTemplateWriter(interval, null, null);
        }
        ZonedDateTime zoned = value instanceof Instant instant ? instant.atZone(zone) : null;
        LocalDateTime local = zoned == null ? (LocalDateTime) value : zoned.toLocalDateTime();
        return new DateTimeTemplateWriter(
                new Interval(0, 0, DateTimes.micros(local.toLocalTime())), local.toLocalDate(), zoned);
    }

    String write(List<TemplateField> template) {
        return template.stream()
                .map(field -> field.isLiteral() ? field.text() : ofTime(field))
                .collect(Collectors.joining());
    }

    private String ofTime(TemplateField field) {
        long micros = fields.microseconds();
        long hours = micros / DateTimes.MICROS_PER_HOUR;
        return switch (field.key()) {
            case "HH24" -> number(field, hours, 2);
            case "HH", "HH12" -> hours % 12 == 0 ? number(field, 12, hours < 0 ? 3 : 2) : number(field, hours % 12, 2);
            case "MI" -> number(field, micros / DateTimes.MICROS_PER_MINUTE % 60, 2);
            case "SS" -> number(field, micros / DateTimes.MICROS_PER_SECOND % 60, 2);
            case "SSSS", "SSSSS" -> number(field, micros / DateTimes.MICROS_PER_SECOND, 1);
            case "MS", "US", "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" ->
                fraction(field, micros % DateTimes.MICROS_PER_SECOND);
            case "AM", "PM", "A.M.", "P.M." ->
                field.cased((hours % 24 >= 12 ? "P" : "A") + field.key().substring(1));
            case "FX" -> "";
            default -> date == null ? ofInterval(field) : ofDate(field, date);
        };
    }

    private String ofInterval(TemplateField field) {
        int months = fields.months() % Interval.MONTHS_PER_YEAR;
        return switch (field.key()) {
            case "DD" -> fields.days() < 0 ? number(field, fields.days(), 1) : number(field, fields.days(), 2);
            case "MM" -> number(field, months, 2);
            case "YYYY", "YYY", "YY", "Y" -> year(field, fields.months() / Interval.MONTHS_PER_YEAR);
            case "DDD", "IDDD", "ID", "IW", "IYYY", "IYY", "IY", "I", "J", "Q", "RM", "W", "WW", "CC", "Y,YYY" ->
                throw SqlError.unsupported("the template field " + field.key() + " for an interval");
            default ->
                throw SqlState.INVALID_DATETIME_FORMAT.error("invalid format specification for an interval value");
        };
    }

    private String ofDate(TemplateField field, LocalDate day) {
        int weekday = day.getDayOfWeek().getValue();
        int week = day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
        long year = Math.abs(TimeFields.ofDate("year", day));
        return switch (field.key()) {
            case "YYYY", "YYY", "YY", "Y" -> year(field, year);
            case "IYYY", "IYY", "IY", "I" -> year(field, Math.abs(TimeFields.ofDate("isoyear", day)));
            case "Y,YYY" -> year / 1000 + "," + DateTimeText.padded(year % 1000, 3) + ordinal(field, year);
            case "CC" -> number(field, TimeFields.ofDate("century", day), 2);
            case "Q" -> number(field, TimeFields.ofDate("quarter", day), 1);
            case "MM" -> number(field, day.getMonthValue(), 2);
            case "WW" -> number(field, (day.getDayOfYear() + 6) / 7, 2);
            case "W" -> number(field, (day.getDayOfMonth() + 6) / 7, 1);
            case "IW" -> number(field, week, 2);
            case "DDD" -> number(field, day.getDayOfYear(), 3);
            case "IDDD" -> number(field, (week - 1) * 7L + weekday, 3);
            case "DD" -> number(field, day.getDayOfMonth(), 2);
            case "D" -> number(field, weekday % 7 + 1L, 1);
            case "ID" -> number(field, weekday, 1);
            case "J" -> number(field, TimeFields.ofDate("julian", day), 1);
            default -> name(field, day);
        };
    }

    private String name(TemplateField field, LocalDate day) {
        int offset = zoned == null ? 0 : zoned.getOffset().getTotalSeconds();
        String hours = (offset < 0 ? "-" : "+")
                + DateTimeText.padded(
                        Math.abs(offset) / 3600, field.compact() && field.key().equals("OF") ? 1 : 2);
        String minutes = DateTimeText.padded(Math.abs(offset) / 60 % 60, 2);
        return switch (field.key()) {
            case "MONTH" -> padded(field, day.getMonth().name(), LONGEST_NAME);
            case "MON" -> field.cased(day.getMonth().name().substring(0, 3));
            case "RM" -> padded(field, ROMAN_MONTHS.get(day.getMonthValue() - 1), "VIII".length());
            case "DAY" -> padded(field, day.getDayOfWeek().name(), LONGEST_NAME);
            case "DY" -> field.cased(day.getDayOfWeek().name().substring(0, 3));
            case "AD", "BC" -> field.cased(day.getYear() > 0 ? "AD" : "BC");
            case "A.D.", "B.C." -> field.cased(day.getYear() > 0 ? "A.D." : "B.C.");
            case "TZH" -> hours;
            case "TZM" -> minutes;
            case "OF" -> offset % 3600 == 0 ? hours : hours + ":" + minutes;
            default -> zoned == null ? "" : field.cased(abbreviation(zoned));
        };
    }

    private static String abbreviation(ZonedDateTime zoned) {
        String name = zoned.getZone().normalized().equals(ZoneOffset.UTC) && zoned.getZone() instanceof ZoneOffset
                ? "UTC"
                : zoned.format(DateTimeFormatter.ofPattern("zzz", Locale.US));
        if (!ABBREVIATIONS.contains(name)
                || (zoned.getYear() < 1996 && !zoned.getZone().getRules().isFixedOffset())) {
            throw SqlError.unsupported(
                    "the abbreviation of time zone " + zoned.getZone() + " at that time (OF gives its offset)");
        }
        return name;
    }

    private static String padded(TemplateField field, String name, int width) {
        return field.compact() ? field.cased(name) : TextOperations.pad(field.cased(name), width, " ", false);
    }

    private static String year(TemplateField field, long year) {
        int digits = field.key().length();
        return number(field, digits == 4 ? year : year % (long) Math.pow(10, digits), digits);
    }

    private static String fraction(TemplateField field, long micros) {
        int digits = field.key().equals("MS")
                ? 3
                : field.key().equals("US") ? 6 : field.key().charAt(2) - '0';
        long value = micros / (long) Math.pow(10, 6 - digits);
        return String.format(Locale.ROOT, "%0" + digits + "d", value) + ordinal(field, value);
    }

    private static String number(TemplateField field, long value, int width) {
        return (value < 0 ? "-" : "")
                + DateTimeText.padded(Math.abs(value), field.compact() ? 1 : width)
                + ordinal(field, value);
    }

    private static String ordinal(TemplateField field, long value) {
        long last = Math.abs(value) / 10 % 10 == 1 ? 0 : Math.abs(value) % 10;
        String suffix = last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th";
        return field.suffix().isEmpty() ? "" : field.suffix().equals("th") ? suffix : suffix.toUpperCase(Locale.ROOT);
    }
}

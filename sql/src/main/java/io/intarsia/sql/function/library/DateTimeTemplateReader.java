package io.intarsia.sql.function.library;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.DateTimeText;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.TimeZones;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads text by a template of {@code to_date} or {@code to_timestamp}, as leniently as PostgreSQL does. */
final class DateTimeTemplateReader {
    private static final Pattern NUMBER = Pattern.compile("\\s*+[+-]?\\d++");
    private static final Map<String, Integer> WIDTHS =
            Map.of("HH24", 2, "HH12", 2, "MS", 3, "US", 6, "TZH", 2, "TZM", 2);
    private static final Set<String> NUMBERS = Set.of(
            "YYYY", "YYY", "YY", "Y", "MM", "DD", "DDD", "D", "Q", "HH", "HH12", "HH24", "MI", "SS", "MS", "US", "TZH",
            "TZM");

    private final String text;
    private final Map<String, Long> values = new HashMap<>();
    private int position;

    /** The blanks that were skipped without a place in the template, which may stand for its literal characters. */
    private int spareBlanks;

    private boolean twelveHours;

    DateTimeTemplateReader(String text, List<TemplateField> template) {
        this.text = text;
        for (int index = 0; index < template.size() && position < text.length(); index++) {
            TemplateField field = template.get(index);
            if (index == 0 || !field.isLiteral()) {
                skipBlanks();
            }
            if (field.isLiteral()) {
                skipLiteral(field);
            } else {
                read(field, index + 1 == template.size() || separates(template.get(index + 1)));
                spareBlanks = 0;
                skipBlanks();
            }
        }
    }

    private static boolean separates(TemplateField next) {
        return next.isLiteral() ? !Character.isDigit(next.text().charAt(0)) : !NUMBERS.contains(next.key());
    }

    private void skipBlanks() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
            spareBlanks++;
        }
    }

    private void skipLiteral(TemplateField field) {
        if (position >= text.length()) {
            return;
        }
        if (field.suffix().isEmpty() && isSeparator(field.text().charAt(0))) {
            boolean found = isSeparator(text.charAt(position));
            position += found ? 1 : 0;
            spareBlanks -= found ? 0 : 1;
        } else if (spareBlanks > 0) {
            spareBlanks--;
        } else {
            position = text.offsetByCodePoints(position, 1);
        }
    }

    private static boolean isSeparator(char character) {
        return character < 127 && !Character.isLetterOrDigit(character);
    }

    private void read(TemplateField field, boolean separated) {
        String key = field.key();
        twelveHours |= Set.of("HH", "HH12", "AM", "PM", "A.M.", "P.M.").contains(key);
        switch (key) {
            case "MONTH", "MON" -> set("MM", name(key, Month.values()) + 1L);
            case "DAY", "DY" -> set("weekday", name(key, DayOfWeek.values()));
            case "AM", "PM", "A.M.", "P.M." ->
                set("PM", choice(key, key.length() > 2 ? List.of("A.M.", "P.M.") : List.of("AM", "PM")));
            case "AD", "BC", "A.D.", "B.C." ->
                set("BC", choice(key, key.length() > 2 ? List.of("A.D.", "B.C.") : List.of("AD", "BC")));
            default ->
                readNumber(
                        field, separated || field.compact() || !field.suffix().isEmpty());
        }
    }

    private void readNumber(TemplateField field, boolean anyWidth) {
        String key = field.key();
        if (!NUMBERS.contains(key)) {
            throw SqlError.unsupported("reading the template field " + key + " outside a PostgreSQL site");
        }
        if (key.equals("TZH")) {
            boolean signed = text.startsWith("+", position) || text.startsWith("-", position);
            set(
                    "west",
                    text.startsWith("-", signed || spareBlanks <= 0 ? position : position - 1)
                                    && (signed || spareBlanks >= 0)
                            ? 1
                            : 0);
            position += signed ? 1 : 0;
        }
        int end = anyWidth ? text.length() : position + WIDTHS.getOrDefault(key, key.length());
        Matcher number = NUMBER.matcher(text).region(position, Math.min(end, text.length()));
        if (!number.lookingAt() || (!anyWidth && number.end() != end)) {
            throw invalid(key);
        }
        int digits = number.end() - position;
        if (digits > 9) {
            throw overflow();
        }
        store(key, Long.parseLong(number.group().strip()), digits);
        position = Math.min(number.end() + field.suffix().length(), text.length());
    }

    private void store(String key, long value, int digits) {
        switch (key) {
            case "YYYY" -> set("year", value);
            case "YYY", "YY", "Y" ->
                set(
                        "year",
                        digits >= 4
                                ? value
                                : value + (value < 70 ? 2000 : value < 100 ? 1900 : value < 520 ? 2000 : 1000));
            case "HH", "HH12", "HH24" -> set("hour", value);
            case "MS", "US" ->
                set(key, value * (long) Math.pow(10, Math.max(requireNonNull(WIDTHS.get(key)) - digits, 0)));
            default -> set(key, value);
        }
    }

    private int name(String key, Enum<?>[] names) {
        boolean whole = key.equals("MONTH") || key.equals("DAY");
        return choice(
                key,
                Stream.of(names)
                        .map(name -> whole ? name.name() : name.name().substring(0, 3))
                        .toList());
    }

    private int choice(String key, List<String> words) {
        for (String word : words) {
            if (text.regionMatches(true, position, word, 0, word.length())) {
                position += word.length();
                return words.indexOf(word);
            }
        }
        throw invalid(key);
    }

    private void set(String name, long value) {
        if (get(name) != 0 && get(name) != value) {
            throw SqlState.INVALID_DATETIME_FORMAT.error(
                    "conflicting values for the field \"" + name + "\" in \"" + text + "\"");
        }
        values.put(name, value);
    }

    private long get(String name) {
        return values.getOrDefault(name, 0L);
    }

    /** A field that is zero counts as absent, and an absent year is 1 BC. */
    LocalDate date() {
        microsOfDay();
        long year = get("BC") == 1 ? -get("year") : get("year");
        try {
            LocalDate first = LocalDate.ofYearDay((int) (year < 0 ? year + 1 : year), 1);
            if (get("DDD") != 0 && year == 0) {
                throw invalid("DDD");
            }
            LocalDate day = first.withDayOfYear(get("DDD") == 0 ? 1 : (int) get("DDD"));
            return DateTimes.checked(LocalDate.of(
                    day.getYear(),
                    get("MM") == 0 ? day.getMonthValue() : (int) get("MM"),
                    get("DD") == 0 ? day.getDayOfMonth() : (int) get("DD")));
        } catch (DateTimeException outOfRange) {
            throw overflow();
        }
    }

    Instant instant(ZoneId session) {
        ZoneId zone = values.containsKey("TZH") || values.containsKey("TZM")
                ? TimeZones.isoOffset(
                        (get("west") == 1 ? "-" : "+") + get("TZH") + ":" + DateTimeText.padded(get("TZM"), 2))
                : session;
        return DateTimes.instant(date().atStartOfDay().plus(microsOfDay(), ChronoUnit.MICROS), zone);
    }

    private long microsOfDay() {
        long hour = get("hour");
        if (twelveHours && values.keySet().stream().anyMatch(Set.of("hour", "PM")::contains)) {
            if (hour < 1 || hour > 12) {
                throw SqlState.INVALID_DATETIME_FORMAT.error("hour \"" + hour + "\" is invalid for the 12-hour clock");
            }
            hour = hour % 12 + 12 * get("PM");
        }
        long fraction = get("MS") * 1000 + get("US");
        if (hour > 23 || get("SS") > 59 || fraction < 0 || fraction >= DateTimes.MICROS_PER_SECOND) {
            throw overflow();
        }
        return DateTimeArithmetic.microsOfDay(hour, get("MI"), (double) get("SS")) + fraction;
    }

    private SqlError invalid(String key) {
        return SqlState.INVALID_DATETIME_FORMAT.error("invalid value for \"" + key + "\" in \"" + text + "\"");
    }

    private SqlError overflow() {
        return SqlState.DATETIME_FIELD_OVERFLOW.error("date/time field value out of range: \"" + text + "\"");
    }
}

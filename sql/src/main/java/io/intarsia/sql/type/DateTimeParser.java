package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a date, time or timestamp from fields in any order, as PostgreSQL does under DateStyle MDY. */
final class DateTimeParser {
    private static final Pattern FIELD = Pattern.compile("[\\s,]*+(?:"
            + "t?(?<time>\\d++:[\\d:.]*+)"
            + "|t(?<compactTime>\\d{4}(?:\\d\\d(?:\\.\\d++)?)?)"
            + "|(?<date>(?:\\d++|[a-z]{3,9})(?<mark>[-/.])(?:\\d++|[a-z]{3,9})\\k<mark>\\d++)"
            + "|(?<number>\\d++(?:\\.\\d++)?)"
            + "|(?<offset>[+-]\\s*+\\d[\\d:]*+)"
            + "|(?<word>[a-z][a-z_]*+(?:/[a-z0-9_/+-]++|[+-]\\d[\\d:]*+)?))");
    private static final Pattern TIME = Pattern.compile("(\\d{1,9}):(\\d{1,9})(?::(\\d{1,9}))?(\\.\\d*)?");
    private static final Pattern COMPACT_TIME = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)?(\\.\\d*)?");

    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    private static final int LONGEST_TEXT = 256;
    private static final int ABSENT = -1;

    private final String text;
    private final SqlType type;
    private final Clock clock;
    private final List<String> dateNumbers = new ArrayList<>();
    private int namedMonth = ABSENT;
    private @Nullable LocalDate wholeDate;
    private long micros = ABSENT;
    private @Nullable ZoneId zone;
    private @Nullable String zoneName;
    private String era = "";
    private String meridiem = "";

    private DateTimeParser(String text, SqlType type, Clock clock) {
        this.text = text;
        this.type = type;
        this.clock = clock;
    }

    static Object parse(String text, SqlType type, Clock clock) {
        DateTimeParser parser = new DateTimeParser(text, type, clock);
        try {
            return parser.parse();
        } catch (DateTimeException | NumberFormatException outOfRange) {
            throw parser.overflow();
        }
    }

    private Object parse() {
        if (type.kind() == SqlType.Kind.DATE && ISO_DATE.matcher(text).matches() && !text.startsWith("0000")) {
            return LocalDate.of(number(text, 0, 4), number(text, 5, 7), number(text, 8, 10));
        }
        String folded = TextForms.trim(text).toLowerCase(Locale.ROOT);
        Instant special = switch (folded) {
            case "infinity", "+infinity" -> Instant.MAX;
            case "-infinity" -> Instant.MIN;
            case "epoch" -> Instant.EPOCH;
            case "now" -> clock.instant().truncatedTo(ChronoUnit.MICROS);
            default -> null;
        };
        if (special != null) {
            return special(special, folded.equals("now"));
        }
        readFields(folded);
        return switch (type.kind()) {
            case DATE ->
                DateTimes.checked(
                        timestamp().minus(microsOfDay(), ChronoUnit.MICROS).toLocalDate());
            case TIME -> timeAlone();
            case TIMESTAMP -> DateTimes.checked(timestamp());
            default ->
                zoneName != null
                        ? TimeZones.instant(timestamp(), zoneName)
                        : DateTimes.instant(timestamp(), zone == null ? clock.getZone() : zone);
        };
    }

    private Object special(Instant instant, boolean now) {
        LocalDateTime local = DateTimes.local(instant, now ? clock.getZone() : ZoneOffset.UTC);
        require(now || type.kind() != SqlType.Kind.TIME);
        return switch (type.kind()) {
            case DATE -> local.toLocalDate();
            case TIME -> local.toLocalTime();
            case TIMESTAMP -> local;
            default -> instant;
        };
    }

    private void readFields(String folded) {
        require(folded.length() <= LONGEST_TEXT);
        Matcher field = FIELD.matcher(folded);
        for (int position = 0; position < folded.length(); position = field.end()) {
            require(field.region(position, folded.length()).lookingAt());
            if (field.group("time") != null) {
                readTime(TIME.matcher(field.group("time")));
            } else if (field.group("compactTime") != null) {
                readTime(COMPACT_TIME.matcher(field.group("compactTime")));
            } else if (field.group("date") != null) {
                readDate(field.group("date").split("[-/.]", -1));
            } else if (field.group("number") != null) {
                readNumber(field.group("number"));
            } else if (field.group("offset") != null) {
                require(zone == null);
                zone = TimeZones.isoOffset(field.group("offset"));
            } else {
                readWord(field.group("word"));
            }
        }
    }

    private void readTime(Matcher time) {
        require(micros == ABSENT && time.matches());
        long first = Long.parseLong(time.group(1));
        long second = Long.parseLong(time.group(2));
        boolean minutesAndSeconds = time.group(3) == null && time.group(4) != null;
        long hours = minutesAndSeconds ? 0 : first;
        long minutes = minutesAndSeconds ? first : second;
        long seconds = minutesAndSeconds ? second : time.group(3) == null ? 0 : Long.parseLong(time.group(3));
        long fraction = time.group(4) == null ? 0 : (long) Math.rint(Double.parseDouble("0" + time.group(4)) * 1e6);
        micros = ((hours * 60 + minutes) * 60 + seconds) * DateTimes.MICROS_PER_SECOND + fraction;
        if (minutes > 59 || seconds > 60 || micros > DateTimes.MICROS_PER_DAY) {
            throw overflow();
        }
    }

    private void readDate(String[] parts) {
        require(dateNumbers.isEmpty());
        for (String part : parts) {
            if (Character.isDigit(part.charAt(0))) {
                dateNumbers.add(part);
            } else {
                require(readMonth(part));
            }
        }
    }

    private void readNumber(String number) {
        if (type.kind() == SqlType.Kind.TIME || dateFields() == 3 || wholeDate != null) {
            readTime(COMPACT_TIME.matcher(number));
            return;
        }
        require(!number.contains("."));
        int length = number.length();
        if (length >= 6 && dateFields() == 0) {
            String year = number.substring(0, length - 4);
            wholeDate = LocalDate.of(
                    year(year), number(number, length - 4, length - 2), number(number, length - 2, length));
        } else {
            dateNumbers.add(number);
        }
    }

    private void readWord(String word) {
        switch (word) {
            case "am", "pm" -> meridiem = once(meridiem, word);
            case "ad", "bc" -> era = once(era, word);
            case "at", "on" -> {}
            case "allballs" -> readTime(TIME.matcher("0:0"));
            case "yesterday", "today", "tomorrow" ->
                wholeDate = LocalDate.now(clock)
                        .plusDays(List.of("yesterday", "today", "tomorrow").indexOf(word) - 1L);
            default -> {
                if (!readMonth(word) && Stream.of(DayOfWeek.values()).noneMatch(day -> spells(word, day))) {
                    require(zone == null);
                    zone = TimeZones.find(word)
                            .orElseThrow(() -> word.contains("/") ? TimeZones.unknown(word) : invalid());
                    zoneName = word;
                }
            }
        }
    }

    private String once(String earlier, String word) {
        require(earlier.isEmpty());
        return word;
    }

    private boolean readMonth(String word) {
        for (Month month : Month.values()) {
            if (spells(word, month)) {
                require(namedMonth == ABSENT
                        && (dateNumbers.size() < 2 || dateNumbers.get(0).length() > 2));
                namedMonth = month.getValue();
                return true;
            }
        }
        return false;
    }

    private static boolean spells(String word, Enum<?> name) {
        String full = name.name().toLowerCase(Locale.ROOT);
        boolean shortened = word.length() == 3
                || Set.of("sept", "tues", "weds", "thur", "thurs").contains(word);
        return word.equals(full) || (shortened && full.startsWith(word.substring(0, 3)));
    }

    private int dateFields() {
        return dateNumbers.size() + (namedMonth == ABSENT ? 0 : 1);
    }

    private LocalDate date() {
        if (wholeDate != null) {
            require(dateFields() == 0);
            return era.equals("bc") ? wholeDate.withYear(1 - wholeDate.getYear()) : wholeDate;
        }
        require(dateFields() == 3);
        List<String> rest = new ArrayList<>(dateNumbers);
        int year = year(rest.remove(rest.get(0).length() > 2 ? 0 : rest.size() - 1));
        int month = namedMonth == ABSENT ? Integer.parseInt(rest.remove(0)) : namedMonth;
        return LocalDate.of(era.equals("bc") ? 1 - year : year, month, Integer.parseInt(rest.get(0)));
    }

    private int year(String digits) {
        int year = Integer.parseInt(digits);
        if (digits.length() <= 2 && !era.equals("bc")) {
            return year + (year < 70 ? 2000 : 1900);
        }
        if (year == 0) {
            throw overflow();
        }
        return year;
    }

    private long microsOfDay() {
        long time = Math.max(micros, 0);
        long halfDay = DateTimes.MICROS_PER_DAY / 2;
        if (meridiem.isEmpty()) {
            return time;
        }
        if (time >= halfDay + DateTimes.MICROS_PER_HOUR) {
            throw overflow();
        }
        return time % halfDay + (meridiem.equals("pm") ? halfDay : 0);
    }

    private LocalTime timeAlone() {
        require(micros != ABSENT);
        if (dateFields() > 0) {
            DateTimes.checked(date());
        } else if (zoneName != null && wholeDate == null) {
            require(TimeZones.needsNoDate(zoneName));
        }
        return DateTimes.time(microsOfDay());
    }

    private LocalDateTime timestamp() {
        return date().atStartOfDay().plus(microsOfDay(), ChronoUnit.MICROS);
    }

    private static int number(String digits, int from, int to) {
        return Integer.parseInt(digits, from, to, 10);
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw invalid();
        }
    }

    private SqlError invalid() {
        return TextForms.invalid(text, type);
    }

    private SqlError overflow() {
        return SqlState.DATETIME_FIELD_OVERFLOW.error("date/time field value out of range: \"" + text + "\"");
    }
}

package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Time zones under PostgreSQL's names. */
public final class TimeZones {
    private static final Pattern POSIX =
            Pattern.compile("(?:[a-z]{3,}|<[^>]*>)?([+-]?)(\\d{1,2})(?::(\\d\\d))?(?::(\\d\\d))?");
    private static final Pattern ISO = Pattern.compile("([+-])\\s*(\\d{1,2})(?::?([0-5]\\d)(?::([0-5]\\d))?)?");
    private static final int LARGEST_OFFSET = 16 * 3600 - 1;
    private static final Pattern HOURS = Pattern.compile("[+-]?\\d{1,2}(\\.\\d+)?");

    /** The abbreviations in everyday use, after the offsets that PostgreSQL's default set gives them. */
    private static final Map<String, ZoneId> ABBREVIATIONS = abbreviations(
            "Z utc uct ut gmt z zulu wet",
            "+01 cet met bst wat",
            "+02 cest mest eet ist sast",
            "+03 eest eat idt",
            "+05 pkt",
            "+07 ict",
            "+08 hkt awst pht",
            "+09 jst kst",
            "+09:30 acst",
            "+10 aest",
            "+10:30 acdt",
            "+11 aedt",
            "+12 nzst",
            "+13 nzdt",
            "-02:30 ndt",
            "-03 adt brt",
            "-03:30 nst",
            "-04 edt ast",
            "-05 est cdt",
            "-06 cst mdt",
            "-07 mst pdt",
            "-08 pst akdt",
            "-09 akst",
            "-10 hst");

    /** The abbreviations whose offset has changed, with the zones that tell it. */
    private static final Map<String, String> CHANGING = Map.of("msk", "Europe/Moscow", "sgt", "Asia/Singapore");

    /** MSK is Moscow's standard time, which has been three hours ahead of UTC except between these instants. */
    private static final Instant MSK_FOUR_HOURS_FROM = Instant.parse("2011-03-26T23:00:00Z");

    private static final Instant MSK_FOUR_HOURS_UNTIL = Instant.parse("2014-10-25T22:00:00Z");

    private TimeZones() {}

    /** The zone that {@code SET TIME ZONE} means by a name, a POSIX offset or a number of hours; or 22023. */
    public static ZoneId ofSetting(String name) {
        Optional<ZoneId> zone = HOURS.matcher(name).matches()
                ? offset(Math.round(Double.parseDouble(name) * 3600))
                : region(name.toLowerCase(Locale.ROOT));
        return zone.orElseThrow(() -> unknown(name));
    }

    /** The zone that an abbreviation, a name or a POSIX offset stands for; or 22023. */
    public static ZoneId named(String name) {
        return find(name).orElseThrow(() -> unknown(name));
    }

    /** What a clock shows at the instant, as AT TIME ZONE has it. */
    public static LocalDateTime local(Instant instant, String name) {
        return DateTimes.local(instant, at(instant, name));
    }

    /** When a clock shows the timestamp, as AT TIME ZONE has it. */
    public static Instant instant(LocalDateTime timestamp, String name) {
        return DateTimes.instant(timestamp, at(DateTimes.instant(timestamp, named(name)), name));
    }

    /** Like {@link #instant} for a zone that is a field of a timestamp, where an offset counts eastwards. */
    public static Instant ofFields(LocalDateTime timestamp, String zone) {
        if (!zone.isEmpty() && Character.isDigit(zone.charAt(0))) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "invalid input syntax for type numeric time zone: \"" + zone + "\"");
        }
        return zone.startsWith("+") || zone.startsWith("-")
                ? DateTimes.instant(timestamp, isoOffset(zone))
                : instant(timestamp, zone);
    }

    private static ZoneId at(Instant instant, String name) {
        if (name.equalsIgnoreCase("msk")) {
            return ZoneOffset.ofHours(
                    instant.isBefore(MSK_FOUR_HOURS_FROM) || !instant.isBefore(MSK_FOUR_HOURS_UNTIL) ? 3 : 4);
        }
        return named(name);
    }

    /** Whether a time of day can be in this zone without a date. */
    static boolean needsNoDate(String name) {
        return CHANGING.containsKey(name) || named(name).getRules().isFixedOffset();
    }

    public static ZoneOffset isoOffset(String text) {
        Matcher offset = ISO.matcher(text);
        if (!offset.matches() || seconds(offset, 2) > LARGEST_OFFSET) {
            throw SqlState.INVALID_TIME_ZONE_DISPLACEMENT_VALUE.error(
                    "time zone displacement out of range: \"" + text + "\"");
        }
        return ZoneOffset.ofTotalSeconds((offset.group(1).equals("-") ? -1 : 1) * seconds(offset, 2));
    }

    static Optional<ZoneId> find(String name) {
        String folded = name.toLowerCase(Locale.ROOT);
        return Optional.ofNullable(ABBREVIATIONS.get(folded))
                .or(() -> Optional.ofNullable(CHANGING.get(folded)).map(ZoneId::of))
                .or(() -> region(folded));
    }

    private static Optional<ZoneId> region(String folded) {
        String id = Regions.BY_FOLDED_NAME.get(folded);
        if (id != null) {
            return Optional.of(ZoneId.of(id));
        }
        if (Set.of("est", "mst", "hst").contains(folded)) {
            return Optional.ofNullable(ABBREVIATIONS.get(folded));
        }
        Matcher posix = POSIX.matcher(folded);
        // POSIX counts westwards.
        return posix.matches() ? offset((posix.group(1).equals("-") ? 1L : -1L) * seconds(posix, 2)) : Optional.empty();
    }

    /** The seconds in three groups of a match, for hours, minutes and seconds, of which the later may be absent. */
    private static int seconds(Matcher match, int firstGroup) {
        int seconds = 0;
        for (int group = firstGroup; group < firstGroup + 3; group++) {
            seconds = seconds * 60 + (match.group(group) == null ? 0 : Integer.parseInt(match.group(group)));
        }
        return seconds;
    }

    private static Optional<ZoneId> offset(long seconds) {
        try {
            return Optional.of(ZoneOffset.ofTotalSeconds((int) seconds));
        } catch (DateTimeException tooFar) {
            return Optional.empty();
        }
    }

    static SqlError unknown(String name) {
        return SqlState.INVALID_PARAMETER_VALUE.error("time zone \"" + name + "\" not recognized");
    }

    private static Map<String, ZoneId> abbreviations(String... lines) {
        Map<String, ZoneId> zones = new HashMap<>();
        for (String line : lines) {
            List<String> words = List.of(line.split(" ", -1));
            words.subList(1, words.size()).forEach(word -> zones.put(word, ZoneOffset.of(words.get(0))));
        }
        return zones;
    }

    /** Loaded on first use, since listing the zones reads the whole database of them. */
    private static final class Regions {
        static final Map<String, String> BY_FOLDED_NAME = ZoneId.getAvailableZoneIds().stream()
                .collect(Collectors.toMap(id -> id.toLowerCase(Locale.ROOT), id -> id));
    }
}

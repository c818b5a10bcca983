package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.sql.type.TimeZones;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the values of settings and gives each as SHOW would, or null if it is not valid. */
final class SettingValues {
    private static final Pattern QUANTITY = Pattern.compile("\\s*(\\d{1,12}(?:\\.\\d{1,12})?)\\s*([a-zA-Z]*)\\s*");

    /** A unit and how many of the smallest it holds. Lists of them start with the smallest. */
    private record Unit(String name, long size) {}

    private static final List<Unit> TIMES = List.of(
            new Unit("ms", 1),
            new Unit("s", 1000),
            new Unit("min", 60_000),
            new Unit("h", 3_600_000),
            new Unit("d", 86_400_000));
    private static final List<Unit> SIZES =
            List.of(new Unit("kB", 1), new Unit("MB", 1 << 10), new Unit("GB", 1 << 20), new Unit("TB", 1 << 30));

    private SettingValues() {}

    static @Nullable String flag(String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "on", "true", "t", "yes", "y", "1" -> "on";
            case "off", "false", "f", "no", "n", "0" -> "off";
            default -> null;
        };
    }

    static Function<String, @Nullable String> oneOf(String... choices) {
        return value -> Arrays.stream(choices)
                .filter(value::equalsIgnoreCase)
                .findFirst()
                .orElse(null);
    }

    static @Nullable String number(String value) {
        return value.matches("\\d{1,9}(\\.\\d{1,9})?")
                ? new BigDecimal(value).stripTrailingZeros().toPlainString()
                : null;
    }

    static @Nullable String workers(String value) {
        return value.matches("\\d{1,3}") ? number(value) : null;
    }

    static @Nullable String time(String value) {
        return show(amount(value, TIMES), TIMES);
    }

    static long milliseconds(String time) {
        return amount(time, TIMES);
    }

    static @Nullable String memory(String value) {
        long kilobytes = amount(value, SIZES);
        return kilobytes < 64 ? null : show(kilobytes, SIZES);
    }

    static String encoding(String value) {
        return value.matches("(?i)utf-?8|unicode") ? "UTF8" : value;
    }

    static String dateStyle(String value) {
        return value.matches("(?i)\\s*((iso|mdy|us|noneuro(pean)?)\\s*(,\\s*|$)){1,3}") ? "ISO, MDY" : value;
    }

    /** Every value above zero gives the shortest text that reads back exactly. */
    static @Nullable String floatDigits(String value) {
        if (value.matches("0|-\\d{1,2}")) {
            throw SqlError.unsupported("setting extra_float_digits below 1");
        }
        return value.matches("[123]") ? value : null;
    }

    /** The path must hold the only schema. {@link SearchPath} sees that no other comes before it. */
    static String searchPath(String value) {
        if (Arrays.stream(value.split(",", -1))
                .noneMatch(schema -> schema.strip().matches("(?i:public)|\"public\""))) {
            throw SqlError.unsupported("a search_path without public, the federation's only schema,");
        }
        return value.replace("\"public\"", "public");
    }

    /** A number of hours is shown in POSIX form, in which east is negative. */
    static String timeZone(String value) {
        ZoneId zone = TimeZones.ofSetting(value);
        if (value.matches("[+-]?[\\d.]+")) {
            return posix(zone.getRules().getOffset(Instant.EPOCH));
        }
        return zone.getId().equalsIgnoreCase(value) ? zone.getId() : value.equalsIgnoreCase("utc") ? "UTC" : value;
    }

    static String timeZone(ZoneId zone) {
        return zone.normalized() instanceof ZoneOffset offset
                        && (zone.equals(offset) || zone.getId().contains(":"))
                ? posix(offset)
                : zone.getId();
    }

    private static String posix(ZoneOffset offset) {
        String east = offset.getTotalSeconds() == 0 ? "+00" : offset.getId().replaceFirst(":00$", "");
        return "<" + east + ">" + (east.startsWith("+") ? "-" : "+") + east.substring(1);
    }

    /** In the smallest unit, or -1 if it is not valid. */
    private static long amount(String value, List<Unit> units) {
        Matcher parts = QUANTITY.matcher(value);
        if (!parts.matches()) {
            return -1;
        }
        return units.stream()
                .filter(unit -> parts.group(2).isEmpty() || unit.name.equals(parts.group(2)))
                .findFirst()
                .map(unit -> Math.round(Double.parseDouble(parts.group(1)) * unit.size))
                .filter(amount -> amount <= Integer.MAX_VALUE)
                .orElse(-1L);
    }

    private static @Nullable String show(long amount, List<Unit> units) {
        if (amount <= 0) {
            return amount == 0 ? "0" : null;
        }
        Unit largest = units.stream()
                .filter(unit -> amount % unit.size == 0)
                .reduce(units.get(0), (smaller, larger) -> larger);
        return amount / largest.size + largest.name;
    }
}

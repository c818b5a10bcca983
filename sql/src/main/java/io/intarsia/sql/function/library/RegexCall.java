package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.pattern.Regex;
import io.intarsia.sql.function.pattern.Regex.Match;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of one call of a regular expression function, and what each function makes of them.
 *
 * @param given the arguments after the text and the pattern, by name
 */
record RegexCall(String text, Regex regex, boolean global, Map<String, Object> given) {
    private static final Pattern REFERENCE = Pattern.compile("\\\\([1-9&\\\\])");

    /** Reads calls whose arguments after the text and the pattern have these names. */
    static Function<@Nullable Object[], RegexCall> reader(List<String> names, Collation collation) {
        Function<List<String>, Regex> patterns =
                new LastPatternCache<>(source -> new Regex(source.get(0), source.get(1), collation));
        return arguments -> {
            Map<String, Object> given = new HashMap<>();
            for (int index = 2; index < arguments.length; index++) {
                given.put(names.get(index - 2), arguments[index]);
            }
            String flags = (String) given.getOrDefault("flags", "");
            Regex regex = patterns.apply(List.of((String) arguments[1], flags.replace("g", "")));
            return new RegexCall((String) arguments[0], regex, flags.contains("g"), given);
        };
    }

    boolean occurs() {
        requireSingle();
        return regex.occursIn(text);
    }

    @Nullable
    List<@Nullable String> match() {
        return chosen().map(Match::captured).orElse(null);
    }

    @Nullable
    String firstCapture() {
        return chosen().map(match -> match.captured().get(0)).orElse(null);
    }

    List<Match> matches() {
        return find(global ? Long.MAX_VALUE : 1);
    }

    long count() {
        requireSingle();
        return find(Long.MAX_VALUE).size();
    }

    @Nullable
    String substring() {
        int group = group();
        return chosen().map(match -> match.text(group)).orElse(null);
    }

    long position() {
        int group = group();
        boolean end = number("end", 0, 0, 1) == 1;
        return chosen().map(match -> end ? match.end(group) : match.start(group))
                        .orElse(-1)
                + 1L;
    }

    /** Empty matches at either end of the text, or straight after another match, do not split. */
    List<String> split() {
        requireSingle();
        int[] points = text.codePoints().toArray();
        List<String> fields = new ArrayList<>();
        int start = 0;
        for (Match match : find(Long.MAX_VALUE)) {
            if (match.start(0) < points.length && match.end(0) > start) {
                fields.add(new String(points, start, match.start(0) - start));
                start = match.end(0);
            }
        }
        fields.add(new String(points, start, points.length - start));
        return fields;
    }

    String replace() {
        long occurrence = number("occurrence", global ? 0 : 1, 0, Integer.MAX_VALUE);
        List<Match> matches = find(occurrence == 0 ? Long.MAX_VALUE : occurrence);
        Matcher references = REFERENCE.matcher((String) given.getOrDefault("replacement", ""));
        int[] points = text.codePoints().toArray();
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Match match : matches.stream().skip(Math.max(occurrence - 1, 0)).toList()) {
            result.append(new String(points, copied, match.start(0) - copied));
            result.append(
                    references.replaceAll(reference -> Matcher.quoteReplacement(expand(reference.group(1), match))));
            copied = match.end(0);
        }
        return result + new String(points, copied, points.length - copied);
    }

    private static String expand(String reference, Match match) {
        return reference.equals("\\")
                ? reference
                : Objects.requireNonNullElse(match.text(reference.equals("&") ? 0 : Integer.parseInt(reference)), "");
    }

    private Optional<Match> chosen() {
        requireSingle();
        long occurrence = number("occurrence", 1, 1, Integer.MAX_VALUE);
        return find(occurrence).stream().skip(occurrence - 1).findFirst();
    }

    private List<Match> find(long most) {
        return regex.find(text, number("start", 1, 1, Integer.MAX_VALUE) - 1, most);
    }

    /** A pattern without groups counts as its own first group. */
    private int group() {
        int group = (int) number("group", 0, 0, Integer.MAX_VALUE);
        return group == 1 && regex.groups() == 0 ? 0 : group;
    }

    private long number(String name, long absent, long least, long most) {
        long value = (Long) given.getOrDefault(name, absent);
        if (value < least || value > most) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid value for parameter \"" + name + "\": " + value);
        }
        return value;
    }

    private void requireSingle() {
        if (global) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("this function does not support the \"global\" option");
        }
    }
}

package io.intarsia.xa.connection;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What the file says of where one site's data lies. It is the same for every user, unlike a search path.
 *
 * @param schemas those that it names for tables at this site, in the order of their names
 * @param unqualified the tables at this site for which it names no schema
 * @param someQualified whether it names the schema of any table, at any site
 * @param allQualified whether it names the schema of every one
 */
public record ConfiguredTables(
        List<String> schemas, List<String> unqualified, boolean someQualified, boolean allQualified) {
    private static final Pattern PART = Pattern.compile("\"((?:[^\"]++|\"\")++)\"|[^\\s.,\"]+");

    public static ConfiguredTables of(Layout layout, String site) {
        List<FragmentLayout> fragments = layout.tables().values().stream()
                .flatMap(table -> table.fragments().stream())
                .toList();
        List<List<String>> here = fragments.stream()
                .filter(fragment -> fragment.sites().contains(site))
                .map(fragment -> names(fragment.table()))
                .toList();
        long qualified = fragments.stream()
                .filter(fragment -> names(fragment.table()).size() > 1)
                .count();
        return new ConfiguredTables(
                here.stream()
                        .filter(parts -> parts.size() > 1)
                        .map(parts -> parts.get(parts.size() - 2))
                        .distinct()
                        .sorted()
                        .toList(),
                here.stream()
                        .filter(parts -> parts.size() == 1)
                        .map(parts -> parts.get(0))
                        .toList(),
                qualified > 0,
                qualified > 0 && qualified == fragments.size());
    }

    /** The names in a dotted name or a search path, folded and unquoted. */
    public static List<String> names(String text) {
        return PART.matcher(text).results().map(ConfiguredTables::name).toList();
    }

    private static String name(MatchResult part) {
        return Optional.ofNullable(part.group(1))
                .map(quoted -> quoted.replace("\"\"", "\""))
                .orElseGet(() -> Pattern.compile("[A-Z]+")
                        .matcher(part.group())
                        .replaceAll(ascii -> ascii.group().toLowerCase(Locale.ROOT)));
    }
}

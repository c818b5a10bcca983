package io.intarsia.config;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The rules that concern several fragments at once. Those that need the columns are checked against the sites. */
final class LayoutRules {
    static final int MAX_OWNERS = 100;

    private LayoutRules() {}

    static void check(Map<String, TableLayout> tables) {
        Map<String, FragmentLayout> byName = new HashMap<>();
        Map<List<String>, FragmentLayout> byCopy = new HashMap<>();
        for (TableLayout table : tables.values()) {
            for (FragmentLayout fragment : table.fragments()) {
                boolean isWholeTable =
                        table.fragments().size() == 1 && fragment.name().equals(table.name());
                if (!isWholeTable && tables.containsKey(fragment.name())) {
                    throw fragment.position()
                            .error(
                                    "fragment \"" + fragment.name()
                                            + "\" has the name of a table; rename it, and keep its physical name with \"table\"");
                }
                claim(byName, fragment.name(), fragment, "has the same name as");
                String physical = fragment.table().contains("\"")
                        ? fragment.table()
                        : fragment.table().toLowerCase(Locale.ROOT);
                fragment.sites()
                        .forEach(site -> claim(
                                byCopy,
                                List.of(site, physical),
                                fragment,
                                "uses the same physical table at site \"" + site + "\" as"));
            }
            table.fragments().stream()
                    .collect(Collectors.groupingBy(
                            fragment -> Set.copyOf(fragment.columns()), LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .forEach(LayoutRules::checkDisjoint);
            table.follows()
                    .ifPresent(follows -> checkComplete(table, Objects.requireNonNull(tables.get(follows.table()))));
        }
    }

    /** The fragments have the same columns, so each must select rows of its own. */
    private static void checkDisjoint(List<FragmentLayout> fragments) {
        Map<String, FragmentLayout> bySelection = new HashMap<>();
        for (FragmentLayout fragment : fragments) {
            Optional<String> selection = fragment.where().or(fragment::of);
            if (selection.isEmpty() && !fragment.otherwise() && fragments.size() > 1) {
                throw fragment.position()
                        .error(
                                "fragment \"" + fragment.name()
                                        + "\" needs \"where\" or \"otherwise\", or it overlaps the others; for copies, list several sites in \"at\"");
            }
            claim(bySelection, selection.orElse(""), fragment, "holds the same rows as");
        }
    }

    /** A vertically split owner has several sets of fragments, and only its columns tell which one is followed. */
    private static void checkComplete(TableLayout table, TableLayout owner) {
        if (owner.fragments().stream().anyMatch(fragment -> !fragment.columns().isEmpty())) {
            return;
        }
        Set<String> followed = table.fragments().stream()
                .flatMap(fragment -> fragment.of().stream())
                .collect(Collectors.toSet());
        for (FragmentLayout fragment : owner.fragments()) {
            if (!followed.contains(fragment.name())) {
                throw table.position()
                        .error("table \"" + table.name() + "\" needs a fragment with \"of: " + fragment.name()
                                + "\", or the rows that belong to that fragment have no place");
            }
        }
    }

    private static <K> void claim(Map<K, FragmentLayout> claims, K key, FragmentLayout fragment, String clash) {
        FragmentLayout first = claims.putIfAbsent(key, fragment);
        if (first != null) {
            throw fragment.position()
                    .error("fragment \"%s\" %s \"%s\" on line %d"
                            .formatted(
                                    fragment.name(),
                                    clash,
                                    first.name(),
                                    first.position().line()));
        }
    }
}

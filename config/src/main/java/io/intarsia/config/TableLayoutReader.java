package io.intarsia.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the {@code tables} section, and checks all that can be checked without knowing the columns. */
final class TableLayoutReader {
    static final List<String> TABLE_KEYS = List.of("at", "table", "fragments", "follows", "unique");
    static final List<String> FOLLOWS_KEYS = List.of("table", "columns");
    static final List<String> FRAGMENT_KEYS = List.of("at", "table", "columns", "where", "otherwise", "of");

    private final Set<String> sites;
    private final Map<String, YamlValue.Entry> entries;
    private final Map<String, TableLayout> finished = new HashMap<>();
    private final Set<String> started = new HashSet<>();

    TableLayoutReader(Set<String> sites, YamlValue tables) {
        this.sites = sites;
        this.entries = tables.entries(TableLayoutReader::relationName);
    }

    Map<String, TableLayout> read() {
        Map<String, TableLayout> tables = new LinkedHashMap<>();
        entries.keySet().forEach(name -> tables.put(name, table(name)));
        LayoutRules.check(tables);
        return tables;
    }

    private static String relationName(YamlValue key) {
        String name = key.name();
        if (name.startsWith("intarsia_")) {
            throw key.error("names that start with intarsia_ are kept for the driver's own tables");
        }
        return name;
    }

    /** Reads a table once, and its owner before it, wherever that stands in the file. */
    private TableLayout table(String name) {
        TableLayout table = finished.get(name);
        if (table != null) {
            return table;
        }
        YamlValue.Entry entry = Objects.requireNonNull(entries.get(name));
        FilePosition position = entry.key().position();
        if (!started.add(name)) {
            throw position.error("table \"" + name + "\" follows itself, directly or through its owners");
        } else if (started.size() - finished.size() > LayoutRules.MAX_OWNERS) {
            throw position.error("a chain of owners has at most " + LayoutRules.MAX_OWNERS + " tables");
        }
        YamlSection section = new YamlSection(entry.value(), TABLE_KEYS);
        Optional<TableLayout.Follows> follows = section.optional("follows").map(this::follows);
        List<FragmentLayout> fragments = section.optional("fragments").isPresent() || follows.isPresent()
                ? fragments(section, follows.map(owner -> table(owner.table())))
                : List.of(whole(name, section, position));
        boolean global = section.optional("unique")
                .map(value -> value.choice("global", "local").equals("global"))
                .orElse(true);
        table = new TableLayout(name, fragments, follows, global, position);
        finished.put(name, table);
        return table;
    }

    private TableLayout.Follows follows(YamlValue value) {
        YamlSection section = new YamlSection(value, FOLLOWS_KEYS);
        return new TableLayout.Follows(
                section.required("table").reference("listed table", entries.keySet()),
                section.required("columns").names(YamlValue::name));
    }

    private FragmentLayout whole(String name, YamlSection section, FilePosition position) {
        List<String> at = sites(section.optional("at")
                .orElseThrow(() -> position.error("table \"" + name + "\" needs \"at\" or \"fragments\"")));
        return new FragmentLayout(
                name, List.of(), Optional.empty(), false, Optional.empty(), at, physical(name, section), position);
    }

    private List<FragmentLayout> fragments(YamlSection table, Optional<TableLayout> owner) {
        YamlValue value = table.required("fragments");
        table.forbid("at", "belongs to each fragment when a table has \"fragments\"");
        table.forbid("table", "belongs to each fragment when a table has \"fragments\"");
        Optional<Map<String, FragmentLayout>> owners = owner.map(layout -> layout.fragments().stream()
                .collect(Collectors.toMap(
                        FragmentLayout::name, fragment -> fragment, (first, second) -> first, LinkedHashMap::new)));
        List<FragmentLayout> fragments = new ArrayList<>();
        value.entries(TableLayoutReader::relationName)
                .forEach((name, entry) -> fragments.add(fragment(name, entry, owners)));
        if (fragments.isEmpty()) {
            throw value.error("\"fragments\" needs at least one fragment, indented below it");
        }
        return fragments;
    }

    private FragmentLayout fragment(String name, YamlValue.Entry entry, Optional<Map<String, FragmentLayout>> owners) {
        YamlSection section = new YamlSection(entry.value(), FRAGMENT_KEYS);
        boolean otherwise = section.optional("otherwise").map(YamlValue::flag).orElse(false);
        if (owners.isPresent()) {
            section.forbid("where", "cannot select the rows of a derived fragment: its owner's rows do");
            section.forbid("otherwise", "cannot select the rows of a derived fragment: its owner's rows do");
        } else {
            section.forbid("of", "needs \"follows\" on the table, to say which table is the owner");
        }
        if (otherwise) {
            section.forbid("where", "cannot stand beside \"otherwise\"");
        }
        Optional<FragmentLayout> of = owners.map(known -> Objects.requireNonNull(
                known.get(section.required("of").reference("owner's fragment", known.keySet()))));
        return new FragmentLayout(
                name,
                section.optional("columns")
                        .map(columns -> columns.names(YamlValue::name))
                        .orElse(List.of()),
                section.optional("where").map(YamlValue::text),
                otherwise,
                of.map(FragmentLayout::name),
                of.isPresent() && section.optional("at").isEmpty() ? of.get().sites() : sites(section.required("at")),
                physical(name, section),
                entry.key().position());
    }

    private List<String> sites(YamlValue at) {
        return at.names(site -> site.word().contains(",") ? site.name() : site.reference("site", sites));
    }

    private static String physical(String name, YamlSection section) {
        return section.optional("table")
                .map(YamlValue::word)
                .orElseGet(() -> name.matches("[a-z_\\P{ASCII}][a-z0-9_$\\P{ASCII}]*")
                        ? name
                        : '"' + name.replace("\"", "\"\"") + '"');
    }
}

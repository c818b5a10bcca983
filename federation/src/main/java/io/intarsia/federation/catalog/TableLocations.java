package io.intarsia.federation.catalog;

import io.intarsia.config.FilePosition;
import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Where the file puts each table, the unlisted ones included. */
public final class TableLocations {
    private static final String OWN_PREFIX = "intarsia_";

    private final Layout layout;
    private final Map<SchemaTableName, TableLayout> layouts = new LinkedHashMap<>();
    private final Map<SchemaTableName, List<Location>> listed = new HashMap<>();
    private final Map<SchemaTableName, SchemaTableName> tableOfFragment = new HashMap<>();
    private final Map<String, List<Location>> bySite = new HashMap<>();

    /** The place of one copy of a fragment. */
    public record Location(SchemaTableName table, FragmentLayout fragment, PhysicalName name) {
        public String site() {
            return name.site();
        }
    }

    TableLocations(Layout layout) {
        this.layout = layout;
        for (TableLayout table : layout.tables().values()) {
            List<Location> locations = locate(table);
            layouts.put(nameOf(table.name()), table);
            listed.put(nameOf(table.name()), locations);
            for (Location location : locations) {
                tableOfFragment.put(nameOf(location.fragment().name()), location.table());
                bySite.computeIfAbsent(location.site(), site -> new ArrayList<>())
                        .add(location);
            }
        }
    }

    /** Whether the name is of the kind that the driver keeps for its own tables. */
    public static boolean isReserved(SchemaTableName name) {
        return name.name().startsWith(OWN_PREFIX);
    }

    /** The file names tables and fragments without a schema. */
    public static SchemaTableName nameOf(String written) {
        return SchemaTableName.inPublic(written);
    }

    public Layout layout() {
        return layout;
    }

    /** The tables that the file lists, in its order. */
    public Set<SchemaTableName> listed() {
        return Collections.unmodifiableSet(layouts.keySet());
    }

    public boolean isListed(SchemaTableName table) {
        return listed.containsKey(table);
    }

    public TableLayout table(SchemaTableName name) {
        TableLayout table = layouts.get(name);
        if (table != null) {
            return table;
        }
        FilePosition nowhere = new FilePosition(layout.name(), 1, 1);
        FragmentLayout whole = new FragmentLayout(
                name.name(),
                List.of(),
                Optional.empty(),
                false,
                Optional.empty(),
                List.of(layout.defaultSite()),
                SqlText.quote(name.name()),
                nowhere);
        return new TableLayout(name.name(), List.of(whole), Optional.empty(), true, nowhere);
    }

    /** The places of all copies of a table. */
    public List<Location> of(SchemaTableName table) {
        List<Location> locations = listed.get(table);
        return locations != null ? locations : locate(table(table));
    }

    /** The places of the listed tables' copies at a site. */
    List<Location> at(String site) {
        return bySite.getOrDefault(site, List.of());
    }

    public Optional<SchemaTableName> tableOfFragment(SchemaTableName fragment) {
        return Optional.ofNullable(tableOfFragment.get(fragment));
    }

    /** The listed tables that follow a table directly. */
    public List<SchemaTableName> followers(SchemaTableName owner) {
        return layout.tables().values().stream()
                .filter(table -> table.follows()
                        .filter(follows -> nameOf(follows.table()).equals(owner))
                        .isPresent())
                .map(table -> nameOf(table.name()))
                .toList();
    }

    private static List<Location> locate(TableLayout table) {
        return table.fragments().stream()
                .flatMap(fragment -> fragment.sites().stream()
                        .map(site ->
                                new Location(nameOf(table.name()), fragment, PhysicalName.of(fragment.table(), site))))
                .toList();
    }
}

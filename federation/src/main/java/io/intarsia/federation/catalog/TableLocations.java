package io.intarsia.federation.catalog;

import io.intarsia.config.FilePosition;
import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.sql.parse.SqlText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the file puts each table, the unlisted ones included. */
public final class TableLocations {
    private static final String OWN_PREFIX = "intarsia_";

    private final Layout layout;
    private final Map<String, List<Location>> listed = new HashMap<>();
    private final Map<String, String> tableOfFragment = new HashMap<>();
    private final Map<String, List<Location>> bySite = new HashMap<>();

    /** The place of one copy of a fragment. */
    public record Location(String table, FragmentLayout fragment, PhysicalName name) {
        public String site() {
            return name.site();
        }
    }

    TableLocations(Layout layout) {
        this.layout = layout;
        for (TableLayout table : layout.tables().values()) {
            List<Location> locations = locate(table);
            listed.put(table.name(), locations);
            for (Location location : locations) {
                tableOfFragment.put(location.fragment().name(), table.name());
                bySite.computeIfAbsent(location.site(), site -> new ArrayList<>())
                        .add(location);
            }
        }
    }

    /** Whether the name is of the kind that the driver keeps for its own tables. */
    public static boolean isReserved(String name) {
        return name.startsWith(OWN_PREFIX);
    }

    public Layout layout() {
        return layout;
    }

    public boolean isListed(String table) {
        return listed.containsKey(table);
    }

    public TableLayout table(String name) {
        TableLayout table = layout.tables().get(name);
        if (table != null) {
            return table;
        }
        FilePosition nowhere = new FilePosition(layout.name(), 1, 1);
        FragmentLayout whole = new FragmentLayout(
                name,
                List.of(),
                Optional.empty(),
                false,
                Optional.empty(),
                List.of(layout.defaultSite()),
                SqlText.quote(name),
                nowhere);
        return new TableLayout(name, List.of(whole), Optional.empty(), true, nowhere);
    }

    /** The places of all copies of a table. */
    public List<Location> of(String table) {
        List<Location> locations = listed.get(table);
        return locations != null ? locations : locate(table(table));
    }

    /** The places of the listed tables' copies at a site. */
    List<Location> at(String site) {
        return bySite.getOrDefault(site, List.of());
    }

    public Optional<String> tableOfFragment(String fragment) {
        return Optional.ofNullable(tableOfFragment.get(fragment));
    }

    /** The listed tables that follow a table directly. */
    public List<String> followers(String owner) {
        return layout.tables().values().stream()
                .filter(table -> table.follows()
                        .filter(follows -> follows.table().equals(owner))
                        .isPresent())
                .map(TableLayout::name)
                .toList();
    }

    private static List<Location> locate(TableLayout table) {
        return table.fragments().stream()
                .flatMap(fragment -> fragment.sites().stream()
                        .map(site -> new Location(table.name(), fragment, PhysicalName.of(fragment.table(), site))))
                .toList();
    }
}

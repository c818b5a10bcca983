package io.intarsia.cli.adopt;

import io.intarsia.cli.ProgressBar;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Groups the databases' tables by name and shape, and decides what each group is. */
public final class LayoutProposer {
    private final AdoptedDatabases databases;
    private final ProgressBar progress;
    private final Set<String> names = new HashSet<>();

    public LayoutProposer(AdoptedDatabases databases, ProgressBar progress) {
        this.databases = databases;
        this.progress = progress;
    }

    public List<ProposedTable> all() throws SQLException {
        List<DiscoveredTable> tables = databases.tables();
        Map<List<Object>, List<DiscoveredTable>> groups = tables.stream()
                .collect(Collectors.groupingBy(
                        table -> List.of(table.stem(), table.shape()), LinkedHashMap::new, Collectors.toList()));
        List<ProposedTable> proposals = new ArrayList<>();
        int done = 0;
        for (List<DiscoveredTable> group : groups.values()) {
            progress.show(done++, groups.size(), "reading " + group.get(0).name());
            proposals.addAll(group.size() == 1 ? List.of(whole(group, "")) : propose(group));
        }
        return proposals;
    }

    private List<ProposedTable> propose(List<DiscoveredTable> group) throws SQLException {
        List<List<DiscoveredTable>> parts = copies(group);
        if (parts.size() == 1) {
            return List.of(whole(group, "The rows are the same at each site, so these are taken for copies."));
        }
        Optional<InferredPredicates> separation = InferredPredicates.find(
                databases, parts.stream().map(copies -> copies.get(0)).toList());
        if (separation.isEmpty()) {
            String reason =
                    "Other tables have this shape, but no column tells their rows apart. If a predicate does, make them fragments of one table.";
            return parts.stream().map(copies -> whole(copies, reason)).toList();
        }
        String table = name(group.get(0).stem(), group.get(0));
        List<ProposedTable.Part> fragments = new ArrayList<>();
        for (List<DiscoveredTable> copies : parts) {
            DiscoveredTable first = copies.get(0);
            fragments.add(part(
                    name(first.name(), first),
                    Optional.of(separation.get().predicates().get(fragments.size())),
                    copies));
        }
        return List.of(new ProposedTable(table, separation.get().reason(), fragments));
    }

    /** Tables are copies of each other if they have one name, the same rows and the same checks. */
    private List<List<DiscoveredTable>> copies(List<DiscoveredTable> group) throws SQLException {
        Map<List<Object>, List<DiscoveredTable>> copies = new LinkedHashMap<>();
        for (DiscoveredTable table : group) {
            List<Long> fingerprint = databases.fingerprint(table);
            // Engines word one check differently, so checks only count where there are no rows to go by.
            List<String> checks = fingerprint.get(0) > 0 ? List.of() : InferredPredicates.checks(table);
            copies.computeIfAbsent(List.of(table.name(), fingerprint, checks), unused -> new ArrayList<>())
                    .add(table);
        }
        return List.copyOf(copies.values());
    }

    private ProposedTable whole(List<DiscoveredTable> copies, String reason) {
        String name = name(copies.get(0).name(), copies.get(0));
        return new ProposedTable(name, reason, List.of(part(name, Optional.empty(), copies)));
    }

    private static ProposedTable.Part part(String name, Optional<String> predicate, List<DiscoveredTable> copies) {
        return new ProposedTable.Part(
                name,
                predicate,
                copies.stream().map(DiscoveredTable::site).toList(),
                copies.get(0).name());
    }

    private String name(String wanted, DiscoveredTable table) {
        String name = LayoutFileNames.unused(names.contains(wanted) ? wanted + "_" + table.site() : wanted, names);
        names.add(name);
        return name;
    }
}

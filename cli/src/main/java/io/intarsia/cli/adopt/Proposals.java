package io.intarsia.cli.adopt;

import io.intarsia.cli.Progress;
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
public final class Proposals {
    private final Databases databases;
    private final Progress progress;
    private final Set<String> names = new HashSet<>();

    public Proposals(Databases databases, Progress progress) {
        this.databases = databases;
        this.progress = progress;
    }

    public List<Proposal> all() throws SQLException {
        List<Found> tables = databases.tables();
        Map<List<Object>, List<Found>> groups = tables.stream()
                .collect(Collectors.groupingBy(
                        table -> List.of(table.stem(), table.shape()), LinkedHashMap::new, Collectors.toList()));
        List<Proposal> proposals = new ArrayList<>();
        int done = 0;
        for (List<Found> group : groups.values()) {
            progress.show(done++, groups.size(), "reading " + group.get(0).name());
            proposals.addAll(group.size() == 1 ? List.of(whole(group, "")) : propose(group));
        }
        return proposals;
    }

    private List<Proposal> propose(List<Found> group) throws SQLException {
        List<List<Found>> parts = copies(group);
        if (parts.size() == 1) {
            return List.of(whole(group, "The rows are the same at each site, so these are taken for copies."));
        }
        Optional<Separation> separation = Separation.find(
                databases, parts.stream().map(copies -> copies.get(0)).toList());
        if (separation.isEmpty()) {
            String remark =
                    "Other tables have this shape, but no column tells their rows apart. If a predicate does, make them fragments of one table.";
            return parts.stream().map(copies -> whole(copies, remark)).toList();
        }
        String table = name(group.get(0).stem(), group.get(0));
        List<Proposal.Part> fragments = new ArrayList<>();
        for (List<Found> copies : parts) {
            Found first = copies.get(0);
            fragments.add(part(
                    name(first.name(), first),
                    Optional.of(separation.get().predicates().get(fragments.size())),
                    copies));
        }
        return List.of(new Proposal(table, separation.get().remark(), fragments));
    }

    /** Tables are copies of each other if they have one name, the same rows and the same checks. */
    private List<List<Found>> copies(List<Found> group) throws SQLException {
        Map<List<Object>, List<Found>> copies = new LinkedHashMap<>();
        for (Found table : group) {
            List<Long> fingerprint = databases.fingerprint(table);
            // Engines word one check differently, so checks only count where there are no rows to go by.
            List<String> checks = fingerprint.get(0) > 0 ? List.of() : Separation.checks(table);
            copies.computeIfAbsent(List.of(table.name(), fingerprint, checks), unused -> new ArrayList<>())
                    .add(table);
        }
        return List.copyOf(copies.values());
    }

    private Proposal whole(List<Found> copies, String remark) {
        String name = name(copies.get(0).name(), copies.get(0));
        return new Proposal(name, remark, List.of(part(name, Optional.empty(), copies)));
    }

    private static Proposal.Part part(String name, Optional<String> predicate, List<Found> copies) {
        return new Proposal.Part(
                name,
                predicate,
                copies.stream().map(Found::site).toList(),
                copies.get(0).name());
    }

    private String name(String wanted, Found table) {
        String name = Names.unused(names.contains(wanted) ? wanted + "_" + table.site() : wanted, names);
        names.add(name);
        return name;
    }
}

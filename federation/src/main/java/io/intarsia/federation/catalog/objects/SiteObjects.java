package io.intarsia.federation.catalog.objects;

import io.intarsia.sql.dependency.RelationName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The objects of one site, in all its schemas.
 *
 * @param byRelation by the bare name of the relation
 * @param routines each under its bare name, and under its signature
 */
public record SiteObjects(Map<String, List<SiteObject>> byRelation, Map<String, List<SiteRoutine>> routines) {
    public static final SiteObjects NONE = new SiteObjects(Map.of(), Map.of());

    public static SiteObjects of(List<SiteObject> objects, List<SiteRoutine> routines) {
        Map<String, List<SiteRoutine>> indexed =
                new HashMap<>(routines.stream().collect(Collectors.groupingBy(SiteRoutine::name)));
        routines.forEach(routine -> indexed.put(routine.signature(), List.of(routine)));
        return new SiteObjects(
                objects.stream()
                        .collect(Collectors.groupingBy(
                                object -> object.relation().name())),
                indexed);
    }

    /** The objects of one kind on the relations that a name may stand for. */
    public <T extends SiteObject> List<T> on(RelationName relation, Class<T> kind) {
        return byRelation.getOrDefault(relation.name(), List.of()).stream()
                .filter(object -> kind.isInstance(object) && object.relation().mayBe(relation))
                .map(kind::cast)
                .toList();
    }

    /** The objects of one kind on a table and on its partitions, at any depth. */
    public <T extends SiteObject> List<T> onHierarchy(RelationName table, Class<T> kind) {
        Set<RelationName> seen = new LinkedHashSet<>(List.of(table));
        List<RelationName> tables = new ArrayList<>(seen);
        for (int index = 0; index < tables.size(); index++) {
            on(tables.get(index), SiteObject.Propagation.class).stream()
                    .filter(propagation ->
                            propagation.link() == SiteObject.Propagation.Link.CHILD && seen.add(propagation.other()))
                    .forEach(propagation -> tables.add(propagation.other()));
        }
        return tables.stream().flatMap(each -> on(each, kind).stream()).toList();
    }

    /** The routines that a bare name or a signature may stand for. */
    public List<SiteRoutine> routines(String name) {
        return routines.getOrDefault(name, List.of());
    }

    /** The functions that a statement could call, by signature. */
    public Stream<SiteRoutine> callable() {
        return routines.values().stream()
                .flatMap(List::stream)
                .filter(SiteRoutine::callable)
                .distinct()
                .sorted(Comparator.comparing(SiteRoutine::signature));
    }
}

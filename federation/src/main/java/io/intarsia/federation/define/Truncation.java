package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Restriction;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.federation.write.table.StoredTables;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.sql.dependency.Operation;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.transaction.Intent;
import io.intarsia.xa.transaction.SiteStatement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** TRUNCATE. */
final class Truncation {
    private final Work work;

    Truncation(Work work) {
        this.work = work;
    }

    void truncate(SchemaStatement.Truncate truncate) {
        List<String> tables = new ArrayList<>(new LinkedHashSet<>(truncate.tables()));
        for (int index = 0; index < tables.size(); index++) {
            String table = work.table(tables.get(index)).name();
            for (ForeignKey key : work.definitions().referencesTo(table)) {
                if (!tables.contains(key.table())) {
                    if (!truncate.cascade()) {
                        throw SqlState.FEATURE_NOT_SUPPORTED.error(
                                "cannot truncate a table referenced in a foreign key constraint: table \"" + key.table()
                                        + "\" references \"" + table
                                        + "\"; truncate both at once, or use TRUNCATE ... CASCADE");
                    }
                    work.notice("truncate cascades to table \"" + key.table() + "\"");
                    tables.add(key.table());
                }
            }
        }
        tables.forEach(table -> requireNoFollowers(table, tables));
        tables.forEach(this::checkTriggers);
        empty(childrenFirst(tables).stream()
                .flatMap(table -> work.definitions().places(table).stream())
                .toList());
        if (truncate.restartIdentity()) {
            tables.forEach(new SequenceChanges(work)::restartOwnedBy);
        }
    }

    private void checkTriggers(String table) {
        for (Place place : work.definitions().places(table)) {
            for (Trigger trigger : work.definitions().objectsOn(place, Trigger.class)) {
                if (trigger.operations().contains(Operation.TRUNCATE)) {
                    StoredTables.of(work.schema())
                            .get(work.schema().table(table).orElseThrow())
                            .restrictions()
                            .checkStatement(Operation.TRUNCATE, List.of());
                } else if (ddl(place).truncatesByDeleting()
                        && trigger.operations().contains(Operation.DELETE)) {
                    throw new Restriction(
                                    "TRUNCATE of table \"" + table + "\"",
                                    trigger.title() + " at site \"" + place.site() + "\" would take that for a DELETE",
                                    "use DELETE",
                                    true)
                            .error();
                }
            }
        }
    }

    private static TableDdl ddl(Place place) {
        return place.connector().ddl().tables();
    }

    private void requireNoFollowers(String owner, List<String> truncated) {
        for (String follower : work.definitions().locations().followers(owner)) {
            if (!truncated.contains(follower) && new Copies(work).lockAndFindRows(follower)) {
                throw SqlState.FOREIGN_KEY_VIOLATION.error("cannot truncate table \"" + owner
                        + "\", because the rows of table \"" + follower + "\" are placed by it; truncate both at once");
            }
        }
    }

    /** An order that suits the sites' own foreign keys, where the rows are deleted. */
    private Set<String> childrenFirst(List<String> tables) {
        Set<String> ordered = new LinkedHashSet<>();
        Set<String> seen = new HashSet<>();
        tables.forEach(table -> visit(table, seen, ordered));
        return ordered;
    }

    private void visit(String table, Set<String> seen, Set<String> ordered) {
        if (seen.add(table)) {
            work.definitions().referencesTo(table).forEach(key -> visit(key.table(), seen, ordered));
            ordered.add(table);
        }
    }

    private void empty(List<Place> places) {
        List<Step> steps = new ArrayList<>();
        places.stream()
                .collect(Collectors.groupingBy(Place::site, LinkedHashMap::new, Collectors.toList()))
                .forEach((site, copies) -> ddl(copies.get(0))
                        .truncate(copies.stream().map(Place::sqlName).toList())
                        .forEach(sql -> steps.add(new Step(site, sql, Step.Timing.NOW, Optional.empty()))));
        List<Footprint.Copy> written = places.stream()
                .map(place -> new Footprint.Copy(place.site(), place.sqlName()))
                .toList();
        // One site after another, so that two truncations take their locks in the same order.
        work.atSites(
                new Footprint(List.of(), written, Footprint.Requests.MANY),
                () -> steps.stream()
                        .mapToLong(step -> {
                            try (SiteStatement statement =
                                    work.transaction().branch(step.site()).prepare(step.sql(), Intent.WRITE)) {
                                return statement.update();
                            }
                        })
                        .sum());
    }
}

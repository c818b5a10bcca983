package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.SiteStatement;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** TRUNCATE. */
final class TruncateCommand {
    private final DdlContext context;

    TruncateCommand(DdlContext context) {
        this.context = context;
    }

    void truncate(SchemaStatement.Truncate truncate) {
        List<SchemaTableName> tables = new ArrayList<>(new LinkedHashSet<>(truncate.tables()));
        for (int index = 0; index < tables.size(); index++) {
            SchemaTableName table = context.table(tables.get(index)).name();
            for (ForeignKey key : context.definitions().referencesTo(table)) {
                if (!tables.contains(key.table())) {
                    if (!truncate.cascade()) {
                        throw SqlState.FEATURE_NOT_SUPPORTED.error(
                                "cannot truncate a table referenced in a foreign key constraint: table \"" + key.table()
                                        + "\" references \"" + table
                                        + "\"; truncate both at once, or use TRUNCATE ... CASCADE");
                    }
                    context.notice("truncate cascades to table \"" + key.table() + "\"");
                    tables.add(key.table());
                }
            }
        }
        tables.forEach(table -> requireNoFollowers(table, tables));
        tables.forEach(this::checkTriggers);
        empty(childrenFirst(tables).stream()
                .flatMap(table -> context.definitions().places(table).stream())
                .toList());
        if (truncate.restartIdentity()) {
            tables.forEach(new SequenceChanges(context)::restartOwnedBy);
        }
    }

    private void checkTriggers(SchemaTableName table) {
        for (PhysicalTable place : context.definitions().places(table)) {
            for (Trigger trigger : context.definitions().objectsOn(place, Trigger.class)) {
                if (trigger.operations().contains(RelationOperation.TRUNCATE)) {
                    WritableTables.of(context.schema())
                            .get(context.schema().table(table).orElseThrow())
                            .restrictions()
                            .checkStatement(RelationOperation.TRUNCATE, List.of());
                } else if (ddl(place).truncatesByDeleting()
                        && trigger.operations().contains(RelationOperation.DELETE)) {
                    throw new StatementRestriction(
                                    "TRUNCATE of table \"" + table + "\"",
                                    trigger.title() + " at site \"" + place.site() + "\" would take that for a DELETE",
                                    "use DELETE",
                                    true)
                            .error();
                }
            }
        }
    }

    private static TableDdl ddl(PhysicalTable place) {
        return place.connector().ddl().tables();
    }

    private void requireNoFollowers(SchemaTableName owner, List<SchemaTableName> truncated) {
        for (SchemaTableName follower : context.definitions().locations().followers(owner)) {
            if (!truncated.contains(follower) && new CopyDdlRunner(context).lockAndFindRows(follower)) {
                throw SqlState.FOREIGN_KEY_VIOLATION.error("cannot truncate table \"" + owner
                        + "\", because the rows of table \"" + follower + "\" are placed by it; truncate both at once");
            }
        }
    }

    /** An order that suits the sites' own foreign keys, where the rows are deleted. */
    private Set<SchemaTableName> childrenFirst(List<SchemaTableName> tables) {
        Set<SchemaTableName> ordered = new LinkedHashSet<>();
        Set<SchemaTableName> seen = new HashSet<>();
        tables.forEach(table -> visit(table, seen, ordered));
        return ordered;
    }

    private void visit(SchemaTableName table, Set<SchemaTableName> seen, Set<SchemaTableName> ordered) {
        if (seen.add(table)) {
            context.definitions().referencesTo(table).forEach(key -> visit(key.table(), seen, ordered));
            ordered.add(table);
        }
    }

    private void empty(List<PhysicalTable> places) {
        List<DdlStep> steps = new ArrayList<>();
        places.stream()
                .collect(Collectors.groupingBy(PhysicalTable::site, LinkedHashMap::new, Collectors.toList()))
                .forEach((site, copies) -> ddl(copies.get(0))
                        .truncate(copies.stream().map(PhysicalTable::sqlName).toList())
                        .forEach(sql -> steps.add(new DdlStep(site, sql, DdlStep.Timing.NOW, Optional.empty()))));
        List<StatementFootprint.Copy> written = places.stream()
                .map(place -> new StatementFootprint.Copy(place.site(), place.sqlName()))
                .toList();
        // One site after another, so that two truncations take their locks in the same order.
        context.atSites(
                new StatementFootprint(List.of(), written, StatementFootprint.Requests.MANY),
                () -> steps.stream()
                        .mapToLong(step -> {
                            try (SiteStatement statement = context.transaction()
                                    .branch(step.site())
                                    .prepare(step.sql(), StatementIntent.WRITE)) {
                                return statement.update();
                            }
                        })
                        .sum());
    }
}

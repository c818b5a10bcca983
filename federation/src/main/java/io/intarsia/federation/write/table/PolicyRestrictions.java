package io.intarsia.federation.write.table;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.catalog.TablePolicies;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds where row-level security keeps the driver from doing a write exactly. PostgreSQL checks keys and foreign keys against
 * all rows, but the driver searches with the user's rights, and its locks and physical writes meet other policies than the
 * statement would.
 */
final class PolicyRestrictions {
    private static final String BYPASS = "connect as a user who bypasses row-level security";
    private static final List<RelationOperation> CHANGING = List.of(RelationOperation.UPDATE, RelationOperation.DELETE);

    private final WritableTable table;
    private final WriteRestrictions restrictions;
    private final TablePolicies policies;
    private final String title;

    PolicyRestrictions(WritableTable table, WriteRestrictions restrictions) {
        this.table = table;
        this.restrictions = restrictions;
        this.policies = new TablePolicies(table.schema().definitions(), table.name());
        this.title = "table \"" + table.name() + "\"";
    }

    void collect() {
        table.schema()
                .readingRestriction(table.definition())
                .ifPresent(restriction -> restrictions.add(Occasion.STATEMENT, CHANGING, List.of(), restriction));
        if (policies.guarded().isEmpty()) {
            return;
        }
        for (RelationOperation operation : RelationOperation.ON_ROWS) {
            policies.restriction(operation, operation + " on " + title)
                    .ifPresent(restriction ->
                            restrictions.add(Occasion.STATEMENT, List.of(operation), List.of(), restriction));
        }
        if (table.definition().fragments().size() > 1) {
            add(
                    Occasion.MOVE,
                    List.of(RelationOperation.UPDATE),
                    "moving a row of " + title + " to another fragment",
                    "would take that for a DELETE and an INSERT");
        }
        collectDifferences();
        if (policies.hideRows()) {
            collectSearches();
        }
    }

    private void collectDifferences() {
        for (RelationOperation operation : CHANGING) {
            if (policies.hideRowsFrom(RelationOperation.SELECT)
                    && policies.differ(operation, RelationOperation.SELECT)) {
                add(
                        Occasion.BLIND_WRITE,
                        List.of(operation),
                        operation + " on " + title
                                + " that reads none of its columns, if the driver must find the rows,",
                        "may allow it on rows that it does not show");
            }
        }
        if (policies.differ(RelationOperation.UPDATE, RelationOperation.SELECT)) {
            add(
                    Occasion.UNLOCKABLE_ROW,
                    CHANGING,
                    "a write for which the driver finds a row of " + title + " that it may not lock",
                    "shows rows that may not be updated");
        }
        if (policies.differ(RelationOperation.DELETE, RelationOperation.UPDATE)) {
            add(
                    Occasion.SKIPPED_ROW,
                    List.of(RelationOperation.DELETE),
                    "a write for which the driver finds a row of " + title + " that it may not delete",
                    "shows such rows");
        }
        if (table.hidesNewRows()) {
            add(
                    Occasion.EARLY_RETURNING,
                    List.of(RelationOperation.INSERT),
                    "RETURNING from " + title + " in a WITH item, or with other tables",
                    "may allow new rows that it does not show");
        }
    }

    private void collectSearches() {
        for (UniqueKey key : table.spreadKeys()) {
            addKey(key.name(), key.columns());
        }
        table.definition().computedKeys().stream()
                .filter(key -> !key.enforcedBySites())
                .forEach(key -> addKey(
                        key.name(),
                        Stream.concat(key.values().stream(), Stream.of(key.predicate()))
                                .flatMap(part -> ColumnList.readBy(part, table.definition()).columns().stream())
                                .distinct()
                                .toList()));
        if (!table.outgoing().isEmpty()) {
            add(
                    Occasion.CHILD_SEARCH,
                    RelationOperation.ON_ROWS,
                    "deleting, moving or renumbering a row to which " + title + " may refer across sites",
                    "may hide the rows that do");
        }
        add(
                Occasion.PARENT_MISSING,
                RelationOperation.ON_ROWS,
                "referring across sites to a row of " + title + " that the driver cannot find",
                "may hide it");
        add(
                Occasion.UNSEEN_CONFLICT,
                List.of(RelationOperation.INSERT),
                "ON CONFLICT with a row of " + title + " that the driver cannot find",
                "may hide it");
    }

    private void addKey(String name, List<TableColumn> columns) {
        restrictions.add(
                Occasion.NEW_VALUE,
                RelationOperation.ON_ROWS,
                columns,
                new StatementRestriction(
                        "giving a row of " + title + " a value of key \"" + name + "\", which spans fragments,",
                        cause("may hide another row that has it"),
                        "add the columns that place the rows to the key, set \"unique: local\", or " + BYPASS,
                        true));
    }

    private void add(Occasion occasion, Collection<RelationOperation> operations, String refused, String fault) {
        restrictions.add(
                occasion, operations, List.of(), new StatementRestriction(refused, cause(fault), BYPASS, false));
    }

    private String cause(String fault) {
        PhysicalTable place = policies.guarded().orElseThrow();
        return "its row-level security at site \"" + place.site() + "\"" + policies.names(place) + " " + fault;
    }
}

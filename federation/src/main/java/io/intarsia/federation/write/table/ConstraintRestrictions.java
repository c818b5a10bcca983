package io.intarsia.federation.write.table;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.catalog.objects.SiteObject.Constraint;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.syntax.IndexDefinition;
import java.util.List;
import java.util.Set;

/** Finds where a constraint of the sites means more than the driver enforces between them. */
final class ConstraintRestrictions {
    private static final String CONFINE =
            "add the columns that place the rows to it, set \"unique: local\", or keep the table in one fragment";
    private static final String COLOCATE = "keep both tables at one site";

    private final WritableTable table;
    private final WriteRestrictions restrictions;
    private final SchemaDefinitions definitions;
    private final List<PhysicalTable> places;
    private final String title;

    ConstraintRestrictions(WritableTable table, WriteRestrictions restrictions) {
        this.table = table;
        this.restrictions = restrictions;
        this.definitions = table.schema().definitions();
        this.places = definitions.places(table.name());
        this.title = "table \"" + table.name() + "\"";
    }

    void collect() {
        for (PhysicalTable place : places) {
            for (Constraint constraint : definitions.objectsOn(place, Constraint.class)) {
                OfConstraint finder = new OfConstraint(place, constraint);
                if (constraint.referenced().isPresent()) {
                    finder.collectForeignKey();
                } else {
                    finder.collectKey();
                }
            }
        }
        definitions.table(table.name()).ifPresent(assembled -> collectUnreadable(assembled.definition()));
    }

    private void collectUnreadable(TableDefinition definition) {
        for (IndexDefinition index : definition.indexes()) {
            if (index.unique()
                    && !index.simple()
                    && !definitions.sitesEnforceAnyKey(table.name())
                    && table.definition().computedKeys().stream()
                            .noneMatch(key -> key.name().equals(index.name()))) {
                List<TableColumn> columns = definition.columnsIn(index).stream()
                        .flatMap(name -> table.definition().column(name).stream())
                        .toList();
                restrictions.add(
                        Occasion.NEW_VALUE,
                        RelationOperation.ON_ROWS,
                        columns,
                        new StatementRestriction(
                                giving("a value", columns),
                                "unique index \"" + index.name()
                                        + "\" has an expression that the driver cannot compute",
                                CONFINE,
                                true));
            }
        }
    }

    private String giving(String what, List<TableColumn> columns) {
        return "giving a row of " + title + " " + what + " in "
                + columns.stream().map(TableColumn::name).toList();
    }

    private final class OfConstraint {
        private final PhysicalTable place;
        private final Constraint constraint;
        private final ColumnList columns;

        OfConstraint(PhysicalTable place, Constraint constraint) {
            this.place = place;
            this.constraint = constraint;
            this.columns = table.named(place, constraint.columns());
        }

        void collectKey() {
            boolean exclusion = constraint.kind() == Constraint.Kind.EXCLUSION;
            boolean spans = table.definition().globallyUnique()
                    && !table.decidesFragment(exclusion ? table.named(place, constraint.compared()) : columns)
                    && isEverywhere();
            switch (constraint.kind()) {
                case DEFERRABLE -> {
                    if (table.definition().fragments().size() > 1) {
                        add(
                                Occasion.KEY_SHIFT,
                                "passing a key from one row of " + title + " to another",
                                "give it a free value in between");
                    }
                }
                case INITIALLY_DEFERRED -> {
                    if (spans) {
                        add(
                                Occasion.EARLY_VIOLATION,
                                "a duplicate key in " + title + " before the commit",
                                "keep the key unique after each statement");
                    }
                }
                default -> {
                    add(
                            Occasion.UNSEEN_CONFLICT,
                            "ON CONFLICT with a row of " + title + " whose key is not plainly equal",
                            "look for the row first");
                    if (spans && constraint.kind() == Constraint.Kind.NULLS_NOT_DISTINCT && isPlainKey()) {
                        add(Occasion.NEW_NULL, giving("a null", columns.columns()), CONFINE);
                    } else if (spans) {
                        add(Occasion.NEW_VALUE, giving("a value", columns.columns()), CONFINE);
                    }
                }
            }
        }

        /** Like a key, one that only some copies have is their own. */
        private boolean isEverywhere() {
            List<String> names =
                    columns.columns().stream().map(TableColumn::name).toList();
            return isPlainKey()
                    || places.stream()
                            .filter(other -> other.stored().isPresent() && other.holds(names))
                            .allMatch(other -> definitions.objectsOn(other, Constraint.class).stream()
                                    .anyMatch(own -> own.kind() == constraint.kind()
                                            && table.named(other, own.columns()).equals(columns)));
        }

        private boolean isPlainKey() {
            return table.definition().keys().stream().anyMatch(key -> isOn(key.columns()));
        }

        private boolean isOn(List<TableColumn> others) {
            return Set.copyOf(others).equals(Set.copyOf(columns.columns()));
        }

        void collectForeignKey() {
            if (table.outgoing().stream()
                    .noneMatch(reference -> isOn(reference.columns().columns())
                            && !(reference.enforcedBySites() && !reference.derives()))) {
                return;
            }
            String changingParent = "deleting or renumbering a row to which " + title + " refers";
            switch (constraint.kind()) {
                case MATCH_FULL -> add(Occasion.NEW_PARTIAL_NULL, giving("some nulls", columns.columns()), COLOCATE);
                case SETS_SOME_COLUMNS -> add(Occasion.CHILD_FOUND, changingParent, "change the referring rows first");
                case INITIALLY_DEFERRED ->
                    add(
                            Occasion.EARLY_VIOLATION,
                            "a row of " + title + " that refers to none before the commit",
                            "write the row that is referred to first");
                case OWN_EQUALITY -> {
                    add(Occasion.NEW_VALUE, giving("a value", columns.columns()), COLOCATE);
                    add(Occasion.CHILD_SEARCH, changingParent, COLOCATE);
                }
                default -> {}
            }
        }

        private void add(Occasion occasion, String refused, String remedy) {
            restrictions.add(
                    occasion,
                    RelationOperation.ON_ROWS,
                    columns.columns(),
                    new StatementRestriction(
                            refused,
                            "at site \"" + place.site() + "\" " + constraint.describe()
                                    + ", which the driver cannot apply",
                            remedy,
                            occasion == Occasion.NEW_VALUE));
        }
    }
}

package io.intarsia.federation.write.table;

import io.intarsia.federation.catalog.DependencyClosure;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.write.table.SiteTriggers.Attached;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Finds where the sites' triggers, rules and checks would not do for the driver's physical writes what they would do for
 * the statement in one database.
 */
final class TriggerRestrictions {
    private static final List<RelationOperation> INSERTING = List.of(RelationOperation.INSERT);
    private static final List<RelationOperation> UPDATING = List.of(RelationOperation.UPDATE);
    private static final List<RelationOperation> STORING = List.of(RelationOperation.INSERT, RelationOperation.UPDATE);
    private static final String LOCALIZE =
            "keep the tables that it uses whole at that site, or do its work in the application";

    private final WritableTable table;
    private final WriteRestrictions restrictions;
    private final SchemaDefinitions definitions;
    private final List<PhysicalTable> places;
    private final String title;

    TriggerRestrictions(WritableTable table, WriteRestrictions restrictions) {
        this.table = table;
        this.restrictions = restrictions;
        this.definitions = table.schema().definitions();
        this.places = definitions.places(table.name());
        this.title = (table.triggers().isView() ? "view" : "table") + " \"" + table.name() + "\"";
    }

    void collect() {
        table.triggers().all().forEach(attached -> new OfTrigger(attached).collect());
        for (PhysicalTable place : places) {
            for (SiteObject.StoredExpression check : definitions.objectsOn(place, SiteObject.StoredExpression.class)) {
                // The driver computes defaults itself, and refuses there what it cannot call.
                new DependencyClosure(definitions, place.site(), check.uses())
                        .fault()
                        .filter(fault -> !check.isDefault())
                        .ifPresent(fault -> restrictions.add(
                                Occasion.STATEMENT,
                                STORING,
                                List.of(),
                                new StatementRestriction(
                                        statements(STORING),
                                        check.title() + " at site \"" + place.site() + "\" " + fault,
                                        LOCALIZE,
                                        true)));
            }
        }
    }

    private String statements(Collection<RelationOperation> operations) {
        return operations.stream().sorted().map(RelationOperation::name).collect(Collectors.joining(" or ")) + " on "
                + title;
    }

    private final class OfTrigger {
        private final Attached attached;
        private final Trigger trigger;
        private final PhysicalTable place;
        private final DependencyClosure closure;
        private final List<RelationOperation> operations;
        private final List<TableColumn> watched;

        OfTrigger(Attached attached) {
            this.attached = attached;
            this.trigger = attached.trigger();
            this.place = attached.place();
            this.closure = new DependencyClosure(definitions, place.site(), trigger.uses());
            this.operations = List.copyOf(trigger.operations());
            this.watched = table.named(place, trigger.columns()).columns();
        }

        void collect() {
            boolean divided = table.definition().fragments().size() > 1;
            boolean rule = trigger.timing() == Trigger.Timing.RULE;
            boolean perStatement = rule || trigger.timing() == Trigger.Timing.STATEMENT;
            if (divided
                    && (!perStatement || matters())
                    && !Collections.disjoint(operations, RelationOperation.ON_ROWS)) {
                add(
                        Occasion.MOVE,
                        UPDATING,
                        List.of(),
                        "moving a row of " + title + " to another fragment",
                        "would take that for a DELETE and an INSERT",
                        "delete the row and insert it again");
            }
            if (closure.fault().isPresent()) {
                refuse(closure.fault().get(), LOCALIZE);
            } else if (rule && places.size() > 1) {
                refuse("would rewrite the statement for each copy", "use a trigger for each row instead");
            } else if (matters() && perStatement && divided) {
                refuse("would run once for each fragment", "do its work for each row, or in the application");
            } else if (matters() && lacking().isPresent()) {
                refuse("has no counterpart on " + lacking().get(), "give every copy the same triggers");
            } else {
                collectTiming(perStatement);
                collectRowChanges();
            }
        }

        private boolean matters() {
            return closure.hasEffect()
                    || closure.fault().isPresent()
                    || changesRows()
                    || trigger.timing() == Trigger.Timing.RULE;
        }

        private boolean changesRows() {
            return operations.stream()
                    .anyMatch(operation ->
                            attached.maySkip(operation) || !assigned(operation).isEmpty());
        }

        private List<TableColumn> assigned(RelationOperation operation) {
            return table.columns().columns().stream()
                    .filter(column -> attached.maySet(column, operation))
                    .toList();
        }

        /** A copy that should have the trigger too. If it leaves the row alone, one copy of each fragment is enough. */
        private Optional<PhysicalTable> lacking() {
            List<PhysicalTable> having = table.triggers().all().stream()
                    .filter(other -> other.trigger().timing() == trigger.timing()
                            && other.trigger().operations().equals(trigger.operations())
                            && other.trigger().effect().equals(trigger.effect())
                            && other.trigger()
                                    .uses()
                                    .routines()
                                    .equals(trigger.uses().routines()))
                    .map(Attached::place)
                    .toList();
            return places.stream()
                    .filter(other -> other.stored().isPresent()
                            && other.fragment()
                                    .columns()
                                    .equals(place.fragment().columns())
                            && having.stream()
                                    .noneMatch(holder -> holder.fragment().equals(other.fragment())
                                            && (!changesRows() || holder.site().equals(other.site()))))
                    .findFirst();
        }

        private void collectTiming(boolean perStatement) {
            boolean seesOtherRows = trigger.timing() == Trigger.Timing.AFTER_ROW
                    && closure.relations().anyMatch(trigger.relation()::mayBe);
            String remedy = "give it a WHERE clause that the site can apply alone, or change one row at a time";
            if (matters() && (perStatement || seesOtherRows)) {
                add(
                        Occasion.SEVERAL_STATEMENTS,
                        operations,
                        List.of(),
                        "a write to " + title + " that the driver must send in several statements",
                        "would run after each",
                        remedy);
            }
            if (matters() && perStatement) {
                add(
                        Occasion.NO_ROW,
                        operations,
                        watched,
                        "a write to " + title + " for which the driver finds no row",
                        "would not run",
                        remedy);
            }
            List<TableColumn> elsewhere = table.columns().columns().stream()
                    .filter(column -> !place.holds(List.of(column.name())))
                    .toList();
            if (matters()
                    && operations.contains(RelationOperation.UPDATE)
                    && watched.isEmpty()
                    && !elsewhere.isEmpty()) {
                restrictions.add(
                        Occasion.STATEMENT,
                        UPDATING,
                        elsewhere,
                        restriction(
                                "UPDATE of the columns of " + title + " that fragment \""
                                        + place.fragment().name() + "\" lacks",
                                "would not run",
                                "make it a trigger on UPDATE OF its own columns",
                                true));
            }
        }

        private void collectRowChanges() {
            String inApplication = "do that in the application";
            add(
                    Occasion.SKIPPED_ROW,
                    operations.stream().filter(attached::maySkip).toList(),
                    List.of(),
                    "skipping a row of " + title + " that the driver has found or checked",
                    "may skip rows",
                    inApplication);
            for (RelationOperation operation : STORING) {
                ColumnList assigned = new ColumnList(assigned(operation));
                List<RelationOperation> one = assigned.columns().isEmpty() ? List.of() : List.of(operation);
                List<TableColumn> guarded = assigned.within(
                                table.triggers().guarded(operation).columns())
                        .columns();
                if (!guarded.isEmpty()) {
                    add(
                            Occasion.ALTERED_ROW,
                            one,
                            List.of(),
                            "a trigger's change of a column by which the driver places or checks rows of " + title,
                            "may set " + guarded.stream().map(TableColumn::name).toList(),
                            inApplication);
                }
                if (place.fragment().sites().size() > 1) {
                    add(
                            Occasion.DIVERGED_COPIES,
                            one,
                            List.of(),
                            "storing different values in the copies of " + title,
                            "computes its own for each copy",
                            "compute the value in the statement, or by a default");
                }
            }
            if (attached.maySkip(RelationOperation.INSERT)
                    || !assigned(RelationOperation.INSERT).isEmpty()
                    || closure.hasEffect()) {
                add(
                        Occasion.CONFLICT,
                        trigger.timing() == Trigger.Timing.BEFORE_ROW && operations.contains(RelationOperation.INSERT)
                                ? INSERTING
                                : List.of(),
                        attached.maySkip(RelationOperation.INSERT) || closure.hasEffect()
                                ? List.of()
                                : assigned(RelationOperation.INSERT),
                        "ON CONFLICT with an existing row of " + title,
                        "would not run for the proposed row",
                        "use UPDATE and INSERT, or MERGE");
            }
            if (!assigned(RelationOperation.INSERT).isEmpty()) {
                add(
                        Occasion.UNSEEN_CONFLICT,
                        INSERTING,
                        assigned(RelationOperation.INSERT),
                        "ON CONFLICT on a key of " + title + " that a trigger has changed",
                        "may set "
                                + assigned(RelationOperation.INSERT).stream()
                                        .map(TableColumn::name)
                                        .toList(),
                        inApplication);
            }
            if (changesRows()) {
                add(
                        Occasion.EARLY_RETURNING,
                        STORING.stream().filter(operations::contains).toList(),
                        List.of(),
                        "RETURNING from " + title + " in a WITH item, or with other tables",
                        "may change the rows",
                        "read the rows in a further statement");
            }
        }

        /** Refuses every statement for which the trigger runs. */
        private void refuse(String fault, String remedy) {
            restrictions.add(
                    Occasion.STATEMENT, operations, watched, restriction(statements(operations), fault, remedy, true));
        }

        private void add(
                Occasion occasion,
                List<RelationOperation> affected,
                List<TableColumn> columns,
                String refused,
                String fault,
                String remedy) {
            restrictions.add(occasion, affected, columns, restriction(refused, fault, remedy, false));
        }

        private StatementRestriction restriction(String refused, String fault, String remedy, boolean outright) {
            return new StatementRestriction(
                    refused, trigger.title() + " at site \"" + place.site() + "\" " + fault, remedy, outright);
        }
    }
}

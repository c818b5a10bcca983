package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.write.table.ForeignKeyReference;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An UPDATE or DELETE in the form in which the sites could run it on their own: it moves no row, and touches no key,
 * check or reference that only the driver knows.
 *
 * @param pinned whether the condition gives a whole key, so that at most one row matches
 * @param guarded whether the statement sets such a column after all, but to one given value; the condition then also
 *     asks that the row has this value already, and if it finds no row the driver must take over
 */
record PushableWrite(Expression condition, Map<TableColumn, Expression> values, boolean pinned, boolean guarded) {

    static Optional<PushableWrite> of(CompiledWriteTarget target) {
        Write write = target.write();
        WritableTable table = target.table();
        if ((write.kind() != Write.Kind.UPDATE && write.kind() != Write.Kind.DELETE)
                || !write.source().equals(LeafRelation.Values.ONE_ROW)
                || table.definition().slices().size() > 1) {
            return Optional.empty();
        }
        Write.Action action = write.actions().get(0);
        Expression condition = Expressions.and(write.condition(), action.condition());
        if (write.kind() == Write.Kind.UPDATE && action.values().isEmpty()) {
            return Optional.empty(); // It sets only generated columns, to DEFAULT.
        }
        if (Stream.concat(Stream.of(condition), action.values().values().stream())
                .anyMatch(part -> Expressions.hasQuery(part) || Expressions.isVolatile(part))) {
            return Optional.empty();
        }
        PushableWrite form = new PushableWrite(condition, action.values(), isPinned(target, condition), false);
        if (write.kind() == Write.Kind.DELETE) {
            return table.incoming().stream().allMatch(ForeignKeyReference::sitesHandleDelete)
                    ? Optional.of(form)
                    : Optional.empty();
        }
        // A guarded statement that finds no row has run the statement's triggers, and the driver would run them again.
        return form.guard(target)
                .filter(guarded -> !table.triggers().needReadBack(RelationOperation.UPDATE)
                        && !(guarded.guarded() && table.restrictions().has(Occasion.NO_ROW, RelationOperation.UPDATE)));
    }

    /** What the sites compute of the write, and above it what the driver does. */
    Relation asQuery(Write write) {
        Map<Column, Expression> assigned = new LinkedHashMap<>();
        values.forEach((column, value) -> assigned.put(column.value().twin(), value));
        Relation atSites = new Relation.Project(Relations.filter(write.target(), condition), assigned);
        return new Relation.Project(
                new LeafRelation.Remote(atSites, List.of(), Expression.Literal.TRUE), write.returning());
    }

    private static boolean isPinned(CompiledWriteTarget target, Expression condition) {
        Set<TableColumn> given = new HashSet<>();
        for (Expression part : Expressions.conjuncts(condition)) {
            if (part instanceof Comparison comparison && comparison.relationship() == ComparisonOperator.EQUAL) {
                for (Comparison side : List.of(comparison, comparison.mirrored())) {
                    if (side.left() instanceof Column column
                            && Expressions.columns(side.right()).isEmpty()) {
                        given.add(
                                requireNonNull(target.write().target().outputs().get(column)));
                    }
                }
            }
        }
        return target.table().definition().keys().stream()
                .anyMatch(key ->
                        given.containsAll(key.columns()) && target.table().holdsEverywhere(key));
    }

    private Optional<PushableWrite> guard(CompiledWriteTarget target) {
        List<Column> old = target.rowOf(target.write().target().outputs());
        List<Expression> guards = new ArrayList<>();
        for (Map.Entry<TableColumn, Expression> assignment : values.entrySet()) {
            TableColumn column = assignment.getKey();
            Expression value = assignment.getValue();
            Column current = old.get(column.position());
            if (target.table().rules().dependOn(List.of(column))) {
                return Optional.empty();
            }
            if (concernsDriver(target.table(), column) && !value.equals(current)) {
                if (!pinned || !Expressions.columns(value).isEmpty()) {
                    return Optional.empty();
                }
                guards.add(new Comparison(
                        column.nullable() ? ComparisonOperator.NOT_DISTINCT : ComparisonOperator.EQUAL,
                        current,
                        value));
            }
        }
        return Optional.of(new PushableWrite(
                Expressions.and(condition, Expressions.and(guards)), values, pinned, !guards.isEmpty()));
    }

    /** A site may test its keys only once it has changed all rows, so several rows get new keys one by one. */
    private boolean concernsDriver(WritableTable table, TableColumn column) {
        List<TableColumn> set = List.of(column);
        return table.routing().columns().meets(set)
                || table.restrictions().watch(set)
                || ((table.isSearched() || !pinned)
                        && table.definition().keys().stream()
                                .anyMatch(key -> key.columns().contains(column)))
                || table.outgoing().stream()
                        .anyMatch(reference -> !reference.enforcedBySites()
                                && reference.columns().meets(set))
                || table.incoming().stream()
                        .anyMatch(reference -> reference.referenced().meets(set) && !reference.sitesHandleUpdate());
    }
}

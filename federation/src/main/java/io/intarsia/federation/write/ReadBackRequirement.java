package io.intarsia.federation.write;

import io.intarsia.error.SqlError;
import io.intarsia.federation.write.table.SiteTriggers;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a write must learn from the sites, because their triggers, rules or views decide which rows are stored, and how.
 *
 * @param feedsReturning whether RETURNING must be computed from the stored rows
 * @param returned the columns that it then reads
 * @param omitted the columns of a site's view that an INSERT does not name
 */
record ReadBackRequirement(boolean feedsReturning, List<TableColumn> returned, List<TableColumn> omitted) {
    /** Empty if the rows will be stored as the driver has computed them, in all that it cares about. */
    static Optional<ReadBackRequirement> of(Write write, WritableTable table) {
        SiteTriggers triggers = table.triggers();
        List<Write.Effect> effects = Stream.concat(
                        write.actions().stream(), write.onConflict().map(Write.OnConflict::action).stream())
                .map(Write.Action::effect)
                .toList();
        boolean inserts = effects.contains(Write.Effect.INSERT);
        boolean updates = effects.contains(Write.Effect.UPDATE);
        boolean skips = inserts && triggers.maySkip(RelationOperation.INSERT);
        List<TableColumn> returned = write.returning().values().stream()
                .flatMap(value -> Expressions.columns(value).stream())
                .map(write.written()::get)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        boolean feedsReturning = !write.returning().isEmpty()
                && (skips
                        || (inserts
                                && triggers.assigned(RelationOperation.INSERT).meets(returned))
                        || (updates
                                && triggers.assigned(RelationOperation.UPDATE).meets(returned))
                        || (inserts && !returned.isEmpty() && table.hidesNewRows()));
        if (!feedsReturning
                && !skips
                && !(inserts && triggers.needReadBack(RelationOperation.INSERT))
                && !(updates && triggers.needReadBack(RelationOperation.UPDATE))) {
            return Optional.empty();
        }
        List<TableColumn> omitted = table.columns().columns().stream()
                .filter(column -> triggers.isView()
                        && write.kind() == Write.Kind.INSERT
                        && column.fill().equals(Optional.of(InsertChangeSource.valueOf(column, write))))
                .toList();
        return Optional.of(new ReadBackRequirement(feedsReturning, feedsReturning ? returned : List.of(), omitted));
    }

    /** Refuses a RETURNING that needs both the stored rows and the state before them, or that another part reads. */
    void requireLateReturning(CompiledWriteTarget target, boolean isBody) {
        if (feedsReturning
                && (!isBody
                        || target.has(Write.Effect.DELETE)
                        || target.returnsSource()
                        || target.write().returning().values().stream().anyMatch(Expressions::hasQuery))) {
            target.operations()
                    .forEach(operation -> target.table().restrictions().check(Occasion.EARLY_RETURNING, operation));
            throw SqlError.unsupported(
                    "RETURNING from \"" + target.table().name() + "\" in a WITH item, or with other tables,");
        }
    }
}

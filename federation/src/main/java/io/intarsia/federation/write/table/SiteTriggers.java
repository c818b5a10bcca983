package io.intarsia.federation.write.table;

import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What the triggers of a table's copies may do to the rows that the driver gives them. It is thread-safe. */
public final class SiteTriggers {
    /** A trigger of one copy. */
    record Attached(PhysicalTable place, Trigger trigger) {
        boolean maySet(TableColumn column, RelationOperation operation) {
            return trigger.operations().contains(operation)
                    && place.holds(List.of(column.name()))
                    && trigger.effect().maySet(place.traits().fold(column.name()), operation);
        }

        boolean maySkip(RelationOperation operation) {
            return trigger.operations().contains(operation) && trigger.effect().maySkip(operation);
        }
    }

    private final WritableTable table;
    private final List<Attached> all;
    private final boolean view;

    SiteTriggers(WritableTable table) {
        SchemaDefinitions definitions = table.schema().definitions();
        this.table = table;
        this.all = definitions.places(table.name()).stream()
                .flatMap(place -> definitions.objectsOn(place, Trigger.class).stream()
                        .map(trigger -> new Attached(place, trigger)))
                .toList();
        this.view = definitions.table(table.name()).filter(MergedTable::view).isPresent();
    }

    List<Attached> all() {
        return all;
    }

    /** Whether the table is a site's view, so that the site fills in, and writes to, what lies behind it. */
    public boolean isView() {
        return view;
    }

    /** Whether a site may mend these columns of a row, or drop the row, before it applies its constraints. */
    boolean mayMend(Collection<TableColumn> columns) {
        return Stream.of(RelationOperation.INSERT, RelationOperation.UPDATE)
                .anyMatch(operation -> all.stream()
                        .anyMatch(each -> each.maySkip(operation)
                                || columns.stream().anyMatch(column -> each.maySet(column, operation))));
    }

    public boolean maySkip(RelationOperation operation) {
        return view || all.stream().anyMatch(each -> each.maySkip(operation));
    }

    /** The columns in which a stored row may differ from the one that was sent. */
    public ColumnList assigned(RelationOperation operation) {
        List<TableColumn> direct = table.columns().columns().stream()
                .filter(column -> view || all.stream().anyMatch(each -> each.maySet(column, operation)))
                .toList();
        return direct.isEmpty()
                ? new ColumnList(direct)
                : new ColumnList(direct).plus(table.rules().generatedColumns());
    }

    /** Those of them that the driver must read back, to see that they are as it has placed and checked them. */
    ColumnList guarded(RelationOperation operation) {
        return new ColumnList(assigned(operation).columns().stream()
                .filter(column -> isReliedOn(column, operation))
                .toList());
    }

    /** Those that it must read back from every copy, to see that they agree. */
    ColumnList compared(RelationOperation operation) {
        boolean replicated = table.definition().fragments().stream()
                .anyMatch(fragment -> fragment.copies().size() > 1);
        return replicated ? assigned(operation) : new ColumnList(List.of());
    }

    /** Whether the driver must learn what the sites have stored, whatever the statement returns. */
    public boolean needReadBack(RelationOperation operation) {
        return !all.isEmpty()
                && (!guarded(operation).columns().isEmpty()
                        || !compared(operation).columns().isEmpty());
    }

    private boolean isReliedOn(TableColumn column, RelationOperation operation) {
        List<TableColumn> one = List.of(column);
        Stream<ForeignKeyReference> incoming =
                operation == RelationOperation.UPDATE ? table.incoming().stream() : Stream.empty();
        return table.routing().columns().meets(one)
                || (table.definition().slices().size() > 1 && table.identity().meets(one))
                || table.spreadKeys().stream().anyMatch(key -> key.columns().contains(column))
                || table.rules().aloneDependOn(column)
                || table.outgoing().stream()
                        .anyMatch(reference -> !reference.enforcedBySites()
                                && reference.columns().meets(one))
                || incoming.anyMatch(reference ->
                        (!reference.enforcedBySites() || reference.onUpdate().changesRows())
                                && reference.referenced().meets(one));
    }
}

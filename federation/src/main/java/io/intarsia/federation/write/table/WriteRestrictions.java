package io.intarsia.federation.write.table;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The writes to a table that its sites' triggers, policies and constraints keep the driver from doing exactly. Each is
 * refused as late as it can be told from those that are right, and the failure of the statement undoes what it has written.
 * It is thread-safe.
 */
public final class WriteRestrictions {
    /** The points of a write at which it may have to be refused. */
    public enum Occasion {
        /** The statement is compiled. */
        STATEMENT,
        /** It reads none of its target's columns, and the driver is to find its rows. */
        BLIND_WRITE,
        /** Its RETURNING must be computed before the rows are written. */
        EARLY_RETURNING,
        /** It finds no row, so that the sites get no statement. */
        NO_ROW,
        /** A copy would get its rows in several statements. */
        SEVERAL_STATEMENTS,
        /** A row gets other values in the columns. */
        NEW_VALUE,
        /** A row gets other values in the columns, one of them null. */
        NEW_NULL,
        /** A row gets other values in the columns, some but not all of them null. */
        NEW_PARTIAL_NULL,
        MOVE,
        /** A site has changed fewer rows than it was given. */
        SKIPPED_ROW,
        /** A site has stored other values in the columns than it was given. */
        ALTERED_ROW,
        /** Two copies have stored different values in the columns. */
        DIVERGED_COPIES,
        /** A row that was found cannot be locked, however often that is tried. */
        UNLOCKABLE_ROW,
        /** ON CONFLICT finds an existing row. */
        CONFLICT,
        /** ON CONFLICT has found no row, and yet a site reports a conflict. */
        UNSEEN_CONFLICT,
        /** The rows that refer to another by the columns are searched for. */
        CHILD_SEARCH,
        /** Such a row is found, and keeps the other from being changed. */
        CHILD_FOUND,
        /** The row of this table to which another refers is not found. */
        PARENT_MISSING,
        /** A value of the columns passes from one row to another. */
        KEY_SHIFT,
        /** A constraint on the columns is violated in the midst of a transaction. */
        EARLY_VIOLATION
    }

    /** It applies to any columns if it lists none. */
    record Entry(
            Occasion occasion,
            Collection<RelationOperation> operations,
            ColumnList columns,
            StatementRestriction restriction) {}

    private static final List<Occasion> ON_VALUES =
            List.of(Occasion.NEW_VALUE, Occasion.NEW_NULL, Occasion.NEW_PARTIAL_NULL);

    private final WritableTable table;
    private final Map<Occasion, List<Entry>> entries = new EnumMap<>(Occasion.class);
    private final List<Entry> onValues;

    WriteRestrictions(WritableTable table) {
        this.table = table;
        new TriggerRestrictions(table, this).collect();
        new PolicyRestrictions(table, this).collect();
        new ConstraintRestrictions(table, this).collect();
        this.onValues = ON_VALUES.stream().flatMap(this::on).toList();
    }

    void add(
            Occasion occasion,
            Collection<RelationOperation> operations,
            List<TableColumn> columns,
            StatementRestriction restriction) {
        if (!operations.isEmpty()) {
            entries.computeIfAbsent(occasion, absent -> new ArrayList<>())
                    .add(new Entry(occasion, operations, new ColumnList(columns), restriction));
        }
    }

    /** All of them, for an operator to read. */
    public List<StatementRestriction> list() {
        return entries.keySet().stream()
                .flatMap(this::on)
                .map(Entry::restriction)
                .distinct()
                .toList();
    }

    private Stream<Entry> on(Occasion occasion) {
        return entries.getOrDefault(occasion, List.of()).stream();
    }

    /** The refusal of an operation on these columns at an occasion, if there is one. */
    public Optional<SqlError> refusal(Occasion occasion, RelationOperation operation, Collection<TableColumn> columns) {
        return find(occasion, operation, columns).map(StatementRestriction::error);
    }

    public boolean has(Occasion occasion, RelationOperation operation) {
        return find(occasion, operation, table.columns().columns()).isPresent();
    }

    private Optional<StatementRestriction> find(
            Occasion occasion, RelationOperation operation, Collection<TableColumn> columns) {
        for (Entry entry : entries.getOrDefault(occasion, List.of())) {
            if (entry.operations().contains(operation)
                    && (entry.columns().columns().isEmpty() || entry.columns().meets(columns))) {
                return Optional.of(entry.restriction());
            }
        }
        return Optional.empty();
    }

    public void check(Occasion occasion, RelationOperation operation, Collection<TableColumn> columns) {
        Optional<SqlError> refusal = refusal(occasion, operation, columns);
        if (refusal.isPresent()) {
            throw refusal.get();
        }
    }

    public void check(Occasion occasion, RelationOperation operation) {
        check(occasion, operation, table.columns().columns());
    }

    /** Checks a statement that sets these columns, and what the sites' own foreign keys may make of it in other tables. */
    public void checkStatement(RelationOperation operation, List<TableColumn> assigned) {
        checkStatement(operation, assigned, new HashSet<>());
    }

    private void checkStatement(RelationOperation operation, List<TableColumn> assigned, Set<List<Object>> seen) {
        boolean updates = operation == RelationOperation.UPDATE;
        check(
                Occasion.STATEMENT,
                operation,
                updates ? assigned : table.columns().columns());
        if (!updates && operation != RelationOperation.DELETE) {
            return;
        }
        for (ForeignKeyReference reference : table.incoming()) {
            Reaction reaction = updates ? reference.onUpdate() : reference.onDelete();
            if (reference.atSomeSite()
                    && reaction.changesRows()
                    && (!updates || reference.referenced().meets(assigned))
                    && seen.add(List.of(reference.child().name(), reference.name(), operation))) {
                RelationOperation caused =
                        !updates && reaction == Reaction.CASCADE ? RelationOperation.DELETE : RelationOperation.UPDATE;
                reference
                        .child()
                        .restrictions()
                        .checkStatement(caused, reference.columns().columns(), seen);
            }
        }
    }

    /** To be called before the driver reports that a constraint on these columns is violated. */
    public void checkViolation(List<TableColumn> columns, StatementExecution execution) {
        if (!execution.transaction().options().autoCommit()) {
            check(Occasion.EARLY_VIOLATION, RelationOperation.UPDATE, columns);
        }
    }

    /** Whether the driver must see every value that a row gets in these columns. */
    public boolean watch(Collection<TableColumn> columns) {
        return onValues.stream().anyMatch(entry -> entry.columns().meets(columns));
    }

    /** Checks the values of a new row, which has nothing before it if it is inserted. */
    public void checkRow(@Nullable Object @Nullable [] before, @Nullable Object[] after) {
        for (Entry entry : onValues) {
            ColumnList columns = entry.columns();
            long nulls = columns.columns().stream()
                    .filter(column -> after[column.position()] == null)
                    .count();
            boolean applies = switch (entry.occasion()) {
                case NEW_NULL -> nulls > 0;
                case NEW_PARTIAL_NULL -> nulls > 0 && nulls < columns.columns().size();
                default -> true;
            };
            if (applies && (before == null || columns.differ(before, after))) {
                throw entry.restriction().error();
            }
        }
    }
}

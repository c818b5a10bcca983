package io.intarsia.federation.write.change;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.ComputedKeyEvaluator;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.xa.connection.LockMode;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Enforces the keys whose equal values may lie in different fragments, and the computed ones that a copy lacks.
 *
 * <p>Whoever gives a row such a value, or moves a row that has one, first claims the value at one fixed site, and keeps
 * the claim until it has committed there. So once this transaction holds a claim, and has waited for the last holder's
 * other sites, any twin is either its own or committed and at rest, and a plain search of the other fragments finds it.
 */
final class UniqueKeyChecker {
    private final StatementExecution execution;

    UniqueKeyChecker(StatementExecution execution) {
        this.execution = execution;
    }

    /** To be called before the changes are written, so that a rival waits here and not in a site's index as well. */
    void claim(RowChangeBuffer changes) {
        WritableTable table = changes.table();
        for (UniqueKey key : concerned(changes)) {
            ColumnList columns = new ColumnList(key.columns());
            String prefix = "unique " + table.name()
                    + key.columns().stream().map(TableColumn::name).toList();
            changes.forEachChunk(
                    change -> change.gains(columns)
                            || (change.moves()
                                    && !columns.hasNull(change.fresh().values())),
                    chunk -> claim(
                            table,
                            chunk.stream()
                                    .map(change ->
                                            prefix + columns.key(change.fresh().values()))
                                    .toList()));
        }
        for (ComputedKeyEvaluator key : computedKeys(table)) {
            changes.forEachChunk(
                    change -> arrives(key, change),
                    chunk -> claim(
                            table,
                            chunk.stream()
                                    .flatMap(change -> key.valueOf(change.fresh(), execution).stream())
                                    .map(value -> "unique " + value)
                                    .toList()));
        }
    }

    private static List<ComputedKeyEvaluator> computedKeys(WritableTable table) {
        return table.computedKeys().stream()
                .filter(key -> !key.key().enforcedBySites())
                .toList();
    }

    /** Whether the row brings a value of the key to where it was not. */
    private boolean arrives(ComputedKeyEvaluator key, RowChange change) {
        Optional<String> value = Optional.ofNullable(change.after()).flatMap(row -> key.valueOf(row, execution));
        return value.isPresent()
                && (change.before() == null || change.moves() || !value.equals(key.valueOf(change.old(), execution)));
    }

    private void claim(WritableTable table, List<String> values) {
        String site = table.definition().fragments().get(0).copies().get(0).site();
        execution.transaction().branch(site).lock(LockMode.CLAIM, values);
        execution
                .transaction()
                .awaitCommitsUnderWay(table.searchedSites().stream()
                        .filter(other -> !other.equals(site))
                        .toList());
    }

    private static List<UniqueKey> concerned(RowChangeBuffer changes) {
        return changes.table().spreadKeys().stream()
                .filter(key -> changes.hasArrivals() || changes.maySet(new ColumnList(key.columns())))
                .toList();
    }

    /** To be called once the changes are written. */
    void check(RowChangeBuffer changes) {
        for (UniqueKey key : concerned(changes)) {
            ColumnList columns = new ColumnList(key.columns());
            changes.forEachChunk(
                    change -> change.gains(columns),
                    chunk -> check(
                            changes.table(),
                            key,
                            chunk.stream().map(RowChange::fresh).toList()));
        }
        for (ComputedKeyEvaluator key : computedKeys(changes.table())) {
            changes.forEachChunk(
                    change -> arrives(key, change),
                    chunk -> check(
                            changes.table(),
                            key,
                            chunk.stream().map(RowChange::fresh).toList()));
        }
    }

    /** Raises 23505 if the row would have had a twin. */
    void checkUnwritten(WritableTable table, RowChange change) {
        for (UniqueKey key : table.definition().keys()) {
            ColumnList columns = new ColumnList(key.columns());
            if (table.holdsEverywhere(key) && change.gains(columns)) {
                new RowFinder(table, execution)
                        .keysOnly()
                        .search(
                                columns,
                                Collections.singletonList(change.fresh().values()),
                                null,
                                twin -> {
                                    throw violation(table, key, twin);
                                });
            }
        }
    }

    /** The search finds the new rows themselves too, so it is a value's second row that is one too many. */
    private void check(WritableTable table, ComputedKeyEvaluator key, List<StoredRow> rows) {
        RowFinder finder = new RowFinder(table, execution);
        Set<String> seen = new HashSet<>();
        key.search(finder, rows, execution, (value, row) -> {
            if (!seen.add(value)) {
                throw violation(table, key);
            }
        });
        if (WriteFootprints.hasSnapshot(execution)) {
            SupersededRows departures = SupersededRows.of(execution);
            key.search(finder.latest(), rows, execution, (value, twin) -> {
                if (!departures.include(table, twin)) {
                    throw violation(table, key);
                }
            });
        }
    }

    private void check(WritableTable table, UniqueKey key, List<StoredRow> rows) {
        ColumnList columns = new ColumnList(key.columns());
        RowFinder finder = new RowFinder(table, execution).keysOnly();
        Set<String> suspects = new HashSet<>();
        finder.searchTwins(columns, rows, null, twin -> suspects.add(columns.key(twin.values())));
        if (!suspects.isEmpty()) {
            // As in PostgreSQL, a twin that another transaction is deleting counts only if that one rolls back.
            List<StoredRow> suspected = rows.stream()
                    .filter(row -> suspects.contains(columns.key(row.values())))
                    .toList();
            finder.searchTwins(columns, suspected, RowLockRequest.KEEP_KEY, twin -> {
                table.restrictions().checkViolation(key.columns(), execution);
                throw violation(table, key, twin);
            });
        }
        if (WriteFootprints.hasSnapshot(execution)) {
            SupersededRows departures = SupersededRows.of(execution);
            finder.latest().searchTwins(columns, rows, null, twin -> {
                if (!departures.include(table, twin)) {
                    throw violation(table, key, twin);
                }
            });
        }
    }

    static SqlError violation(WritableTable table, UniqueKey key, StoredRow twin) {
        return ConstraintViolations.duplicateKey(
                        table.name().name(),
                        key.name(),
                        new ColumnList(key.columns()).describe(twin.values(), SqlText::quoteIfNeeded))
                .with(ErrorField.SCHEMA, table.name().schema());
    }

    private static SqlError violation(WritableTable table, ComputedKeyEvaluator key) {
        return ConstraintViolations.duplicateKey(table.name().name(), key.key().name(), "")
                .with(ErrorField.SCHEMA, table.name().schema())
                .with(ErrorField.DETAIL, null);
    }
}

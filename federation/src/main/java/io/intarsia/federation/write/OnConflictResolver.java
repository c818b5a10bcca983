package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.change.ForeignKeyChecker;
import io.intarsia.federation.write.change.KeyDigestSet;
import io.intarsia.federation.write.change.RowChange;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.ComputedKeyEvaluator;
import io.intarsia.federation.write.table.RowChunks;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * ON CONFLICT. It looks for each proposed row's key, and inserts where it finds none. A rival that inserts the same key
 * meanwhile shows as a duplicate key when the rows are written; the statement is then undone and run again.
 */
final class OnConflictResolver {
    private final CompiledWriteTarget target;
    private final WritableTable table;
    private final List<UniqueKey> arbiters;
    private final List<ComputedKeyEvaluator> computedArbiters;
    private final List<TableColumn> assigned;
    private final Optional<SuppliedRowsQuery> update;

    /** The columns of a proposed row on which it depends what becomes of a conflict. */
    private final List<TableColumn> decisive;

    OnConflictResolver(CompiledWriteTarget target, Write.OnConflict clause, WriteCompileContext compilation) {
        this.target = target;
        this.table = target.table();
        this.arbiters = clause.arbiters();
        this.computedArbiters = table.computedKeys().stream()
                .filter(key -> clause.computedArbiters().contains(key.key()))
                .toList();
        this.assigned = List.copyOf(clause.action().values().keySet());
        Set<Column> read = Stream.concat(
                        Stream.of(clause.action().condition()), clause.action().values().values().stream())
                .flatMap(value -> Expressions.columns(value).stream())
                .collect(Collectors.toSet());
        this.decisive = Stream.of(
                        arbiters.stream().flatMap(key -> key.columns().stream()),
                        computedArbiters.isEmpty() ? Stream.<TableColumn>empty() : table.columns().columns().stream(),
                        read.stream().map(clause.excluded()::get).filter(Objects::nonNull))
                .flatMap(columns -> columns)
                .toList();
        this.update = clause.action().effect() == Write.Effect.UPDATE
                ? Optional.of(updateStage(clause, compilation))
                : Optional.empty();
    }

    /** From a row's number, the existing row and the proposed one, to the number and the new values. */
    private SuppliedRowsQuery updateStage(Write.OnConflict clause, WriteCompileContext compilation) {
        Column number = new Column("number", SqlType.BIGINT);
        List<Column> columns = new ArrayList<>(List.of(number));
        columns.addAll(target.rowOf(target.write().target().outputs()));
        columns.addAll(target.rowOf(clause.excluded()));
        Map<Column, Expression> outputs = Relations.passing(List.of(number));
        clause.action()
                .values()
                .forEach((column, value) -> outputs.put(column.value().twin(), value));
        return new SuppliedRowsQuery(
                "conflicts",
                columns,
                rows -> new Relation.Project(
                        Relations.filter(rows, clause.action().condition()), outputs),
                compilation);
    }

    Optional<SuppliedRowsQuery> update() {
        return update;
    }

    /** Whether a duplicate key can only be one that the clause handles. */
    static boolean handlesEveryDuplicate(CompiledWriteTarget target) {
        List<UniqueKey> keys = target.table().definition().keys();
        return target.write()
                        .onConflict()
                        .filter(clause -> clause.arbiters().containsAll(keys))
                        .isPresent()
                && target.table().computedKeys().isEmpty()
                && keys.stream().noneMatch(key -> new ColumnList(key.columns()).meets(target.assigned()));
    }

    /** The error for a write that failed after ON CONFLICT: a refusal, if PostgreSQL's clause might have caught it. */
    static SqlError unhandled(List<PendingWrite> upserts, SqlError failure) {
        if (!failure.is(SqlState.UNIQUE_VIOLATION) && !failure.is(SqlState.EXCLUSION_VIOLATION)) {
            return failure;
        }
        return upserts.stream()
                .map(PendingWrite::target)
                .flatMap(target -> target
                        .table()
                        .restrictions()
                        .refusal(Occasion.UNSEEN_CONFLICT, RelationOperation.INSERT, arbitrated(target))
                        .stream())
                .findFirst()
                .orElse(failure);
    }

    /** The columns in which the clause may look for a conflict. Without a target it takes every key, and more. */
    private static List<TableColumn> arbitrated(CompiledWriteTarget target) {
        Write.OnConflict clause = target.write().onConflict().orElseThrow();
        boolean untargeted = clause.action().effect() == Write.Effect.NOTHING
                && clause.arbiters().containsAll(target.table().definition().keys());
        return untargeted || !clause.computedArbiters().isEmpty()
                ? target.table().columns().columns()
                : clause.arbiters().stream()
                        .flatMap(key -> key.columns().stream())
                        .toList();
    }

    void resolve(RowBuffer proposed, PendingWrite outcome, WriteAttempt round) {
        Resolution resolution = new Resolution(outcome, round);
        RowChunks.forEach(proposed, table, resolution::resolve);
        outcome.onDuplicate(resolution::hasRival);
    }

    /** The work of one round. */
    private final class Resolution {
        private final PendingWrite outcome;
        private final WriteAttempt round;
        private final StatementExecution execution;

        /** The keys of the rows that the statement inserts or has updated. */
        private final KeyDigestSet taken;

        Resolution(PendingWrite outcome, WriteAttempt round) {
            this.outcome = outcome;
            this.round = round;
            this.execution = round.execution();
            this.taken = round.newKeySet();
        }

        void resolve(List<@Nullable Object[]> chunk) {
            List<@Nullable Object[]> rows =
                    chunk.stream().map(row -> row.clone()).toList();
            rows.forEach(row -> table.rules().complete(row, execution));
            List<StoredRow> proposed = placedIfNeeded(rows);
            Map<String, StoredRow> existing = new HashMap<>();
            search(round.finder(table), proposed, update.isPresent() ? RowLockRequest.CHANGE : null, existing::put);
            Map<Long, @Nullable Object[]> updates = updates(proposed, existing);
            for (int index = 0; index < proposed.size(); index++) {
                resolve(proposed.get(index), existing, updates.get((long) index));
            }
        }

        private void resolve(
                StoredRow proposed, Map<String, StoredRow> existing, @Nullable Object @Nullable [] newValues) {
            if (names(proposed).anyMatch(name -> taken.contains(name) || existing.containsKey(name))) {
                table.restrictions().check(Occasion.CONFLICT, RelationOperation.INSERT, decisive);
            }
            if (names(proposed).anyMatch(taken::contains)) {
                if (update.isPresent()) {
                    throw SqlState.CARDINALITY_VIOLATION.error(
                            "ON CONFLICT DO UPDATE command cannot affect row a second time; make sure that no rows proposed for insertion have the same key");
                }
                return;
            }
            StoredRow holder = holder(proposed, existing);
            if (holder == null) {
                outcome.insert(proposed.values());
                names(proposed).forEach(taken::add);
            } else if (newValues != null) {
                table.routing().confine(holder, target.named());
                var row = holder.values().clone();
                for (int index = 0; index < assigned.size(); index++) {
                    row[assigned.get(index).position()] = newValues[index + 1];
                }
                outcome.update(holder, row);
                names(new StoredRow(row, holder.fragments())).forEach(taken::add);
            }
        }

        /** The row that has one of the proposed row's keys, unless the statement takes the key from it. */
        private @Nullable StoredRow holder(StoredRow proposed, Map<String, StoredRow> existing) {
            return names(proposed)
                    .map(existing::get)
                    .filter(row -> row != null && !outcome.hasChanged(row))
                    .findFirst()
                    .orElse(null);
        }

        /** The rows of the update's stage, by the index of the proposed row. */
        private Map<Long, @Nullable Object[]> updates(List<StoredRow> proposed, Map<String, StoredRow> existing) {
            Map<Long, @Nullable Object[]> updates = new HashMap<>();
            if (update.isEmpty()) {
                return updates;
            }
            RowBuffer pairs = round.newBuffer();
            for (int index = 0; index < proposed.size(); index++) {
                StoredRow holder = holder(proposed.get(index), existing);
                if (holder != null) {
                    List<@Nullable Object> pair = new ArrayList<>(List.of((long) index));
                    pair.addAll(Arrays.asList(holder.values()));
                    pair.addAll(Arrays.asList(proposed.get(index).values()));
                    pairs.add(pair.toArray());
                }
            }
            update.get().run(pairs, round).readAndClose().drain(row -> updates.put((Long) requireNonNull(row[0]), row));
            return updates;
        }

        /** A key that holds only within a fragment makes a row conflict only with the rows where it would go. */
        private List<StoredRow> placedIfNeeded(List<@Nullable Object[]> rows) {
            return arbiters.stream().allMatch(table::holdsEverywhere)
                            && (computedArbiters.isEmpty() || table.definition().globallyUnique())
                    ? rows.stream().map(StoredRow::unplaced).toList()
                    : new ForeignKeyChecker(execution).place(table, rows);
        }

        /** Whether, after the statement has been undone, another transaction's row has a key that it meant to insert. */
        boolean hasRival() {
            RowFinder finder = new RowFinder(table, execution);
            RowFinder committed = WriteFootprints.hasSnapshot(execution) ? finder.latest() : finder;
            AtomicBoolean found = new AtomicBoolean();
            finder.afresh(() -> outcome.changes()
                    .forEachChunk(
                            change -> change.before() == null,
                            chunk -> search(
                                    committed,
                                    chunk.stream().map(RowChange::fresh).toList(),
                                    null,
                                    (name, row) -> {
                                        if (taken.contains(name) && !outcome.hasChanged(row)) {
                                            found.set(true);
                                        }
                                    })));
            return found.get();
        }

        private void search(
                RowFinder finder,
                List<StoredRow> rows,
                @Nullable RowLockRequest locking,
                BiConsumer<String, StoredRow> sink) {
            for (UniqueKey key : arbiters) {
                ColumnList columns = new ColumnList(key.columns());
                finder.search(
                        columns,
                        rows.stream()
                                .map(StoredRow::values)
                                .filter(row -> !columns.hasNull(row))
                                .toList(),
                        locking,
                        row -> sink.accept(name(key, row), row));
            }
            for (ComputedKeyEvaluator key : computedArbiters) {
                if (locking == null) {
                    key.search(finder, rows, execution, sink);
                } else {
                    // A row that has lost its value by the time it is locked no longer conflicts.
                    List<@Nullable Object[]> holders = new ArrayList<>();
                    key.search(finder, rows, execution, (value, row) -> holders.add(row.values()));
                    finder.lock(holders, table.columns(), locking).stream()
                            .filter(Objects::nonNull)
                            .forEach(row -> key.valueOf(row, execution).ifPresent(value -> sink.accept(value, row)));
                }
            }
        }

        private Stream<String> names(StoredRow row) {
            return Stream.concat(
                    arbiters.stream()
                            .filter(key -> !new ColumnList(key.columns()).hasNull(row.values()))
                            .map(key -> name(key, row)),
                    computedArbiters.stream().flatMap(key -> key.valueOf(row, execution).stream()));
        }
    }

    private String name(UniqueKey key, StoredRow row) {
        return key.name()
                + '\0'
                + new ColumnList(key.columns()).key(row.values())
                + (table.holdsEverywhere(key) ? "" : row.fragments().toString());
    }
}

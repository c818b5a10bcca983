package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.change.KeyDigestSet;
import io.intarsia.federation.write.change.ShiftedKeyCheck;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.RowChunks;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an UPDATE, DELETE or MERGE. A query finds them all before any is locked. Each is then locked and read
 * again; one that has changed meanwhile must still satisfy the condition, as at PostgreSQL's READ COMMITTED. The new
 * values are computed last, once, from the locked rows.
 */
final class UpdateChangeSource implements ChangeSource {
    private final CompiledWriteTarget target;
    private final WritableTable table;
    private final Write write;
    private final TargetRowQueries matching;
    private final ColumnList known;
    private final UnaryOperator<@Nullable Object[]> widening;
    private final LazyValue<CompiledQuery> find;
    private final SuppliedRowsQuery recheck;
    private final SuppliedRowsQuery decide;
    private final LazyValue<FragmentPruner> reach;

    /** Where the parts of a match begin. */
    private final int placeAt;

    private final int numberAt;
    private final int hasSourceAt;
    private final int matchEnd;

    UpdateChangeSource(CompiledWriteTarget target, WriteCompileContext compilation) {
        this.target = target;
        this.table = target.table();
        this.write = target.write();
        if (!target.readsOldRows()) {
            target.operations().forEach(operation -> table.restrictions().check(Occasion.BLIND_WRITE, operation));
        }
        this.matching = new TargetRowQueries(target);
        this.known = matching.known();
        this.widening = matching.widening();
        this.find = compilation.query(matching.found());
        this.recheck = new SuppliedRowsQuery("changed", matching.columns(), matching::rechecked, compilation);
        this.decide = new SuppliedRowsQuery("locked", matching.columns(), matching::decided, compilation);
        boolean onlyMatched = write.kind() != Write.Kind.MERGE && !matching.joins();
        this.reach = new LazyValue<>(() -> new FragmentPruner(
                write.target(), onlyMatched ? write.condition() : Expression.Literal.TRUE, compilation));
        this.placeAt = table.columns().columns().size();
        this.numberAt = table.flatWidth();
        this.hasSourceAt = numberAt + 1;
        this.matchEnd = matching.columns().size();
    }

    @Override
    public CompiledWriteTarget target() {
        return target;
    }

    @Override
    public List<CompiledQuery> queries() {
        return List.of(find.get(), decide.program());
    }

    @Override
    public List<Fragment> fragments(StatementExecution execution) {
        return reach.get().fragments(execution);
    }

    @Override
    public PendingWrite gather(WriteAttempt round) {
        RowBuffer locked = round.newBuffer();
        RowBuffer changed = round.newBuffer();
        try (RowBuffer found = round.find(find.get())) {
            RowChunks.forEach(
                    found, table, chunk -> lock(chunk.stream().map(widening).toList(), round, locked, changed));
        }
        PendingWrite outcome = new PendingWrite(target, round, matching.joins() && !matching.numbers());
        if (round.overtaken().isEmpty()) {
            recheck.run(changed, round).readAndClose().drain(match -> keepIfHolds(match, locked));
            LazyValue<KeyDigestSet> numbers = new LazyValue<>(round::newKeySet);
            decide.run(locked, round).readAndClose().drain(match -> act(match, outcome, numbers));
        }
        if (write.kind() == Write.Kind.UPDATE && !matching.joins()) {
            ShiftedKeyCheck.refuseUpward(outcome.changes(), round.execution());
        }
        ShiftedKeyCheck.orderDownward(outcome.changes(), round.execution());
        return outcome;
    }

    private void lock(List<@Nullable Object[]> matches, WriteAttempt round, RowBuffer locked, RowBuffer changed) {
        List<@Nullable Object[]> rows = matches.stream()
                .filter(match -> match[placeAt] != null)
                .map(match -> Arrays.copyOf(match, placeAt))
                .toList();
        Iterator<@Nullable StoredRow> current = round.finder(table)
                .lock(rows, known, target.has(Write.Effect.DELETE) ? RowLockRequest.REMOVE : RowLockRequest.CHANGE)
                .iterator();
        for (var match : matches) {
            if (match[placeAt] == null) {
                locked.add(match);
                continue;
            }
            StoredRow row = current.next();
            if (row == null || !target.named().map(row.fragments()::contains).orElse(true)) {
                round.lostRowOf(table);
                continue;
            }
            var fresh = match.clone();
            table.flatten(row, fresh, 0);
            (match[hasSourceAt] == null || known.identical(match, fresh) ? locked : changed).add(fresh);
        }
    }

    /** The rows of a match that no longer holds are each on their own, which only MERGE has actions for. */
    private void keepIfHolds(@Nullable Object[] rechecked, RowBuffer locked) {
        var match = Arrays.copyOf(rechecked, matchEnd);
        if (Objects.equals(rechecked[matchEnd], true)) {
            locked.add(match);
            return;
        }
        if (matching.handles(Write.Match.NOT_MATCHED_BY_SOURCE)) {
            var targetOnly = match.clone();
            Arrays.fill(targetOnly, hasSourceAt, matchEnd, null);
            locked.add(targetOnly);
        }
        if (matching.handles(Write.Match.NOT_MATCHED_BY_TARGET)) {
            Arrays.fill(match, 0, hasSourceAt, null);
            locked.add(match);
        }
    }

    private void act(@Nullable Object[] decided, PendingWrite outcome, LazyValue<KeyDigestSet> numbers) {
        Write.Action action = write.actions().get(((Long) requireNonNull(decided[matchEnd])).intValue());
        var source = Arrays.copyOfRange(decided, hasSourceAt + 1, matchEnd);
        StoredRow before = table.unflatten(decided, 0);
        if (before == null) {
            outcome.insert(assign(table.newRow(), action, decided), source);
        } else if (outcome.hasChanged(before)
                || (matching.numbers() && !numbers.get().add(String.valueOf(decided[numberAt])))) {
            if (write.kind() == Write.Kind.MERGE) {
                throw SqlState.CARDINALITY_VIOLATION.error(
                        "MERGE command cannot affect row a second time; make sure that no target row matches more than one source row");
            }
        } else if (action.effect() == Write.Effect.DELETE) {
            outcome.delete(before, source);
        } else {
            outcome.update(before, assign(before.values().clone(), action, decided), source);
        }
    }

    private @Nullable Object[] assign(@Nullable Object[] row, Write.Action action, @Nullable Object[] decided) {
        List<TableColumn> valued = matching.valued();
        for (int index = 0; index < valued.size(); index++) {
            if (action.values().containsKey(valued.get(index))) {
                row[valued.get(index).position()] = decided[matchEnd + 1 + index];
            }
        }
        return row;
    }
}

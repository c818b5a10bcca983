package io.intarsia.federation.write;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.CompiledWrite.Result;
import io.intarsia.federation.write.CompiledWrite.Step;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.CopyStatements;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An INSERT whose rows the driver computes from the arguments alone. It needs no query, and a batch is one insertion. */
final class ValuesInsert implements WriteStrategy {
    private static final @Nullable Object[] NO_ROW = {};

    private final CompiledWriteTarget target;
    private final WritableTable table;
    private final Evaluator[][] sourceRows;
    private final Evaluator[] values;
    private final ReturningProjection returning;
    private final ColumnList given;
    private final boolean isUnconstrained;

    private ValuesInsert(
            CompiledWriteTarget target,
            LeafRelation.Values source,
            ReturningProjection returning,
            WriteCompileContext compilation) {
        this.target = target;
        this.table = target.table();
        this.returning = returning;
        this.sourceRows = source.rows().stream()
                .map(row -> row.stream()
                        .map(value -> compilation.evaluator(value, List.of()))
                        .toArray(Evaluator[]::new))
                .toArray(Evaluator[][]::new);
        this.values = table.columns().columns().stream()
                .map(column ->
                        compilation.evaluator(InsertChangeSource.valueOf(column, target.write()), source.columns()))
                .toArray(Evaluator[]::new);
        this.given = new ColumnList(
                List.copyOf(target.write().actions().get(0).values().keySet()));
        this.isUnconstrained = !table.isSearched()
                && !table.restrictions().watch(table.columns().columns());
    }

    static Optional<WriteStrategy> of(Write write, WriteCompileContext compilation) {
        if (write.kind() != Write.Kind.INSERT
                || write.onConflict().isPresent()
                || ReadBackRequirement.of(
                                write, compilation.tables().get(write.target().table()))
                        .isPresent()
                || !(write.source() instanceof LeafRelation.Values source)
                || !source.expressions().stream().allMatch(WriteCompileContext::isLocal)
                || !write.actions().get(0).values().values().stream().allMatch(WriteCompileContext::isLocal)) {
            return Optional.empty();
        }
        Write silent = new Write(
                write.kind(),
                write.target(),
                source,
                write.condition(),
                write.actions(),
                write.onConflict(),
                write.written(),
                Map.of());
        CompiledWriteTarget target = new CompiledWriteTarget(silent, false, compilation);
        return ReturningProjection.of(write, target.rowOf(write.written()), compilation)
                .map(returning -> new ValuesInsert(target, source, returning, compilation));
    }

    /** They are computed once, as they may draw from sequences. */
    private List<@Nullable Object[]> rows(StatementExecution execution) {
        return execution.once(this, () -> {
            List<@Nullable Object[]> rows = new ArrayList<>(sourceRows.length);
            for (Evaluator[] source : sourceRows) {
                rows.add(ReturningProjection.evaluate(
                        values, ReturningProjection.evaluate(source, NO_ROW, execution), execution));
            }
            return rows;
        });
    }

    @Override
    public StatementFootprint footprint(StatementExecution execution) {
        List<@Nullable Object[]> rows = rows(execution);
        List<Fragment> reached = reached(rows, execution);
        if (isOneRequest(rows, reached)) {
            return new StatementFootprint(
                    List.of(), table.copies(reached.get(0)).get(0).footprint(), StatementFootprint.Requests.ONE_SHORT);
        }
        return reached.isEmpty()
                ? anywhere()
                : new StatementFootprint(
                        List.of(), WriteFootprints.allCopies(reached), StatementFootprint.Requests.MANY);
    }

    private List<Fragment> reached(List<@Nullable Object[]> rows, StatementExecution execution) {
        int slices = table.definition().slices().size();
        if (rows.size() == 1 && slices == 1) {
            return table.routing().candidates(0, rows.get(0), given, execution);
        }
        Set<Fragment> reached = new LinkedHashSet<>();
        for (var row : rows) {
            for (int slice = 0; slice < slices; slice++) {
                reached.addAll(table.routing().candidates(slice, row, given, execution));
            }
        }
        return List.copyOf(reached);
    }

    private boolean isOneRequest(List<@Nullable Object[]> rows, List<Fragment> fragments) {
        return isUnconstrained
                && rows.size() == 1
                && fragments.size() == 1
                && fragments.get(0).copies().size() == 1;
    }

    @Override
    public Result run(StatementExecution execution) {
        List<@Nullable Object[]> rows = rows(execution);
        if (!isUnconstrained || rows.size() > 1) {
            Batch batch = new Batch(execution);
            batch.outcome.gather(batch::add);
            return batch.write(1);
        }
        var row = rows.get(0);
        table.rules().complete(row, execution);
        StoredRow placed = table.routing().place(row, List.of(), execution);
        table.routing().confine(placed, target.named());
        Rows returned =
                returning.isEmpty() ? Rows.NONE : Rows.of(Collections.singletonList(returning.of(row, execution)));
        for (Fragment fragment : placed.distinctFragments()) {
            for (CopyStatements copy : table.copies(fragment)) {
                execution.client().update(copy.insertOne(), copy.insertion(row), StatementIntent.WRITE);
            }
        }
        return new Result(new long[] {1}, returned);
    }

    /** In one insertion a row could refer to a later one of the batch, which statement by statement it cannot. */
    @Override
    public Optional<StatementFootprint> batchFootprint(
            StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        return table.outgoing().stream()
                                .anyMatch(reference -> reference.parent().equals(table))
                        || table.restrictions().has(Occasion.SEVERAL_STATEMENTS, RelationOperation.INSERT)
                ? Optional.empty()
                : Optional.of(anywhere());
    }

    @Override
    public Result runBatch(StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        Batch batch = new Batch(execution);
        batch.outcome.gather(() -> argumentSets.forEach(arguments -> {
            execution.rebind(arguments);
            batch.add();
        }));
        return batch.write(argumentSets.size());
    }

    /** The rows of one or more runs. */
    private final class Batch {
        private final StatementExecution execution;
        private final PendingWrite outcome;
        private final RowBuffer returned;

        Batch(StatementExecution execution) {
            this.execution = execution;
            this.outcome = new PendingWrite(target, new WriteAttempt(execution, false, Long.MAX_VALUE), false);
            this.returned = new RowBuffer(execution.workspace());
        }

        void add() {
            for (var row : rows(execution)) {
                outcome.insert(row);
                if (!returning.isEmpty()) {
                    returned.add(returning.of(row, execution));
                }
            }
        }

        Result write(int runs) {
            RoutedWrite.write(List.of(outcome), execution);
            long[] counts = new long[runs];
            Arrays.fill(counts, sourceRows.length);
            return new Result(counts, returned.readAndClose());
        }
    }

    private boolean isVolatile() {
        Write write = target.write();
        return Relations.isVolatile(write.source())
                || write.actions().get(0).values().values().stream().anyMatch(Expressions::isVolatile);
    }

    private StatementFootprint anywhere() {
        return new StatementFootprint(
                List.of(), WriteFootprints.allCopies(target.fragments()), StatementFootprint.Requests.MANY);
    }

    @Override
    public StatementFootprint expectedFootprint(StatementExecution execution) {
        return isVolatile() ? anywhere() : footprint(execution);
    }

    @Override
    public List<Step> steps(StatementExecution execution) {
        List<Fragment> reached = isVolatile() ? target.fragments() : reached(rows(execution), execution);
        List<SiteSql> statements = reached.stream()
                .flatMap(fragment -> table.copies(fragment).stream())
                .map(CopyStatements::insertOne)
                .toList();
        return List.of(new Step(target.summary(reached), statements, List.of()));
    }
}

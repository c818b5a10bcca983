package io.intarsia.federation.execute.group;

import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowProjection;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A compiled GROUP BY with its aggregate calls. It is thread-safe. */
public final class CompiledAggregation {
    private static final int ACCUMULATOR_BYTES = 80;

    private final boolean grouped;
    private final RowKey key;
    private final RowProjection keyValues;
    private final List<CompiledAggregateCall> calls;

    private static final class Group {
        final int number;
        final @Nullable Object[] keys;

        Group(int number, @Nullable Object[] keys) {
            this.number = number;
            this.keys = keys;
        }
    }

    /** For input rows that hold these columns, over which the compiler compiles. */
    public CompiledAggregation(
            List<Column> keys,
            Collection<AggregateCall> calls,
            List<Column> input,
            ExpressionCompiler compiler,
            Collation collation) {
        this.grouped = !keys.isEmpty();
        this.key = RowKey.of(keys, input, true);
        this.keyValues = new RowProjection(input, keys);
        this.calls = calls.stream()
                .map(call -> new CompiledAggregateCall(call, !keys.isEmpty(), input, compiler, collation))
                .toList();
    }

    public Rows apply(Rows input, EvaluationEnvironment environment, StatementMemory workspace) {
        Supplier<HashGrouping.Fold<Group>> folds = () -> new Accumulation(environment, workspace);
        if (grouped) {
            return new HashGrouping<>(key, (long) ACCUMULATOR_BYTES * calls.size(), folds, environment, workspace)
                    .group(input);
        }
        return Rows.deferred(() -> asOneGroup(input, folds.get())).onClose(input::close);
    }

    private static Rows asOneGroup(Rows input, HashGrouping.Fold<Group> fold) {
        Group group = fold.start(RowEvaluator.NO_ROW);
        input.drain(row -> fold.add(group, row));
        return fold.finish(List.of(group));
    }

    private final class Accumulation implements HashGrouping.Fold<Group> {
        private final List<CompiledAggregateCall.Run> runs = new ArrayList<>();
        private final StatementMemory workspace;
        private int groups;

        Accumulation(EvaluationEnvironment environment, StatementMemory workspace) {
            this.workspace = workspace;
            calls.forEach(call -> runs.add(call.start(environment, workspace)));
        }

        @Override
        public Group start(@Nullable Object[] row) {
            runs.forEach(CompiledAggregateCall.Run::addGroup);
            return new Group(groups++, keyValues.apply(row));
        }

        @Override
        public void add(Group group, @Nullable Object[] row) {
            for (CompiledAggregateCall.Run run : runs) {
                run.add(group.number, row);
            }
        }

        @Override
        public Rows finish(List<Group> states) {
            Iterator<Group> remaining = states.iterator();
            Rows results = () -> remaining.hasNext() ? result(remaining.next()) : null;
            return results.onClose(() -> runs.forEach(CompiledAggregateCall.Run::close));
        }

        private @Nullable Object[] result(Group group) {
            workspace.checkpoint();
            @Nullable Object[] row = Arrays.copyOf(group.keys, group.keys.length + runs.size());
            for (int index = 0; index < runs.size(); index++) {
                row[group.keys.length + index] = runs.get(index).result(group.number);
            }
            return row;
        }
    }
}

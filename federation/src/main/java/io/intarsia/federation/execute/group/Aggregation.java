package io.intarsia.federation.execute.group;

import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowShape;
import io.intarsia.federation.rows.RowValues;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.Workspace;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.Environment;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A compiled GROUP BY with its aggregate calls. It is thread-safe. */
public final class Aggregation {
    private static final int ACCUMULATOR_BYTES = 80;

    private final boolean grouped;
    private final RowKey key;
    private final RowShape keyValues;
    private final List<CompiledCall> calls;

    private static final class Group {
        final int number;
        final @Nullable Object[] keys;

        Group(int number, @Nullable Object[] keys) {
            this.number = number;
            this.keys = keys;
        }
    }

    /** For input rows that hold these columns, over which the compiler compiles. */
    public Aggregation(
            List<Column> keys,
            Collection<AggregateCall> calls,
            List<Column> input,
            ExpressionCompiler compiler,
            Collation collation) {
        this.grouped = !keys.isEmpty();
        this.key = RowKey.of(keys, input, true);
        this.keyValues = new RowShape(input, keys);
        this.calls = calls.stream()
                .map(call -> new CompiledCall(call, !keys.isEmpty(), input, compiler, collation))
                .toList();
    }

    public Rows apply(Rows input, Environment environment, Workspace workspace) {
        Supplier<Grouping.Fold<Group>> folds = () -> new Accumulation(environment, workspace);
        if (grouped) {
            return new Grouping<>(key, (long) ACCUMULATOR_BYTES * calls.size(), folds, environment, workspace)
                    .group(input);
        }
        return Rows.deferred(() -> asOneGroup(input, folds.get())).onClose(input::close);
    }

    private static Rows asOneGroup(Rows input, Grouping.Fold<Group> fold) {
        Group group = fold.start(RowValues.NO_ROW);
        input.drain(row -> fold.add(group, row));
        return fold.finish(List.of(group));
    }

    private final class Accumulation implements Grouping.Fold<Group> {
        private final List<CompiledCall.Run> runs = new ArrayList<>();
        private final Workspace workspace;
        private int groups;

        Accumulation(Environment environment, Workspace workspace) {
            this.workspace = workspace;
            calls.forEach(call -> runs.add(call.start(environment, workspace)));
        }

        @Override
        public Group start(@Nullable Object[] row) {
            runs.forEach(CompiledCall.Run::addGroup);
            return new Group(groups++, keyValues.apply(row));
        }

        @Override
        public void add(Group group, @Nullable Object[] row) {
            for (CompiledCall.Run run : runs) {
                run.add(group.number, row);
            }
        }

        @Override
        public Rows finish(List<Group> states) {
            Iterator<Group> remaining = states.iterator();
            Rows results = () -> remaining.hasNext() ? result(remaining.next()) : null;
            return results.onClose(() -> runs.forEach(CompiledCall.Run::close));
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

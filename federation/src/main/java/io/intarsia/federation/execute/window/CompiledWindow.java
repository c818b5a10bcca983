package io.intarsia.federation.execute.window;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowSorter;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The compiled calls of one window. It is thread-safe. */
public final class CompiledWindow {
    private final int inputWidth;
    private final int entryWidth;
    private final @Nullable RowOrder sortOrder;
    private final RowOrder partitionOrder;
    private final RowOrder peerOrder;
    private final List<CompiledWindowCall> calls = new ArrayList<>();

    /** The compiler compiles over the rows of the window's input. */
    public CompiledWindow(Relation.Window window, ExpressionCompiler compiler, Collation collation) {
        List<Column> input = window.input().columns();
        List<SortKey> partitionKeys = RowOrder.ascending(window.partition());
        List<SortKey> keys =
                Stream.concat(partitionKeys.stream(), window.order().stream()).toList();
        this.inputWidth = input.size();
        this.sortOrder = keys.isEmpty() ? null : new RowOrder(keys, input, collation);
        this.partitionOrder = new RowOrder(partitionKeys, input, collation);
        this.peerOrder = new RowOrder(window.order(), input, collation);
        int position = inputWidth;
        for (WindowCall call : window.calls().values()) {
            CompiledWindowCall compiled = new CompiledWindowCall(window, call, position, compiler, collation);
            calls.add(compiled);
            position = compiled.endPosition();
        }
        this.entryWidth = position + 1;
    }

    public Rows apply(Rows input, EvaluationEnvironment environment, StatementMemory workspace) {
        return Rows.deferred(() -> {
                    var values = calls.stream()
                            .map(call -> call.start(environment, workspace))
                            .toList();
                    Rows sorted = sortOrder == null ? input : new RowSorter(workspace, sortOrder).sort(input);
                    return Rows.concat(new Partitioner(sorted, values, environment, workspace))
                            .onClose(sorted::close);
                })
                .onClose(input::close);
    }

    /** Cuts the sorted rows into partitions, and gives the results of each. */
    private final class Partitioner implements Rows.Parts {
        private final Rows sorted;
        private final List<Function<WindowPartition, WindowValue>> values;
        private final EvaluationEnvironment environment;
        private final StatementMemory workspace;
        private @Nullable Object @Nullable [] row;

        Partitioner(
                Rows sorted,
                List<Function<WindowPartition, WindowValue>> values,
                EvaluationEnvironment environment,
                StatementMemory workspace) {
            this.sorted = sorted;
            this.values = values;
            this.environment = environment;
            this.workspace = workspace;
            this.row = sorted.next();
        }

        @Override
        public @Nullable Rows next() {
            var previous = row;
            if (previous == null) {
                return null;
            }
            RowBuffer entries = new RowBuffer(workspace);
            long group = 0;
            while (row != null && partitionOrder.compare(previous, row) == 0) {
                if (peerOrder.compare(previous, row) != 0) {
                    group++;
                }
                entries.add(entry(row, group));
                previous = row;
                row = sorted.next();
            }
            return results(new WindowPartition(entries));
        }

        private @Nullable Object[] entry(@Nullable Object[] input, long group) {
            @Nullable Object[] entry = Arrays.copyOf(input, entryWidth);
            for (CompiledWindowCall call : calls) {
                call.fill(entry, environment);
            }
            entry[entryWidth - 1] = group;
            return entry;
        }

        private Rows results(WindowPartition partition) {
            List<WindowValue> columns = new ArrayList<>(values.size());
            values.forEach(value -> columns.add(value.apply(partition)));
            Rows results = () -> {
                if (!partition.advance()) {
                    return null;
                }
                @Nullable Object[] result = Arrays.copyOf(partition.entry(), inputWidth + columns.size());
                for (int index = 0; index < columns.size(); index++) {
                    result[inputWidth + index] = columns.get(index).current();
                }
                return result;
            };
            return results.onClose(partition::close);
        }
    }
}

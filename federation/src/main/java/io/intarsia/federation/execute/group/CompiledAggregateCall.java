package io.intarsia.federation.execute.group;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowProjection;
import io.intarsia.federation.rows.RowSorter;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A compiled aggregate call. Most take each row at once. One that needs its input sorted or distinct, or that would
 * hoard it for every group, is deferred: its input goes through a sorter, by group, and is taken at the end.
 */
final class CompiledAggregateCall {
    private final Supplier<Accumulator> accumulators;
    private final Evaluator filter;
    private final RowEvaluator arguments;
    private final int argumentCount;
    private final boolean distinct;
    private final boolean orderedSet;
    private final RowProjection sortValues;
    /** The order of entries, which hold the arguments, the ORDER BY values and last the group's number. */
    private final @Nullable RowOrder order;

    CompiledAggregateCall(
            AggregateCall call, boolean grouped, List<Column> input, ExpressionCompiler compiler, Collation collation) {
        this.accumulators = call.function().accumulators(collation);
        this.filter = compiler.compile(call.filter());
        this.arguments = new RowEvaluator(call.arguments(), compiler);
        this.argumentCount = call.arguments().size();
        this.distinct = call.distinct();
        this.orderedSet = call.function().form() == AggregateFunction.Form.ORDERED_SET;
        List<Column> sortColumns = call.order().stream().map(SortKey::column).toList();
        this.sortValues = new RowProjection(input, sortColumns);
        boolean deferred = distinct
                || !sortColumns.isEmpty()
                || (grouped && call.function().keepsInput());
        this.order = deferred ? entryOrder(call, sortColumns, collation) : null;
    }

    /** The call's state for the groups that are in memory together. */
    Run start(EvaluationEnvironment environment, StatementMemory workspace) {
        return order == null ? new Immediate(environment) : new Deferred(order, environment, workspace);
    }

    private static RowOrder entryOrder(AggregateCall call, List<Column> sortColumns, Collation collation) {
        Column group = new Column("group", SqlType.BIGINT);
        List<Column> argumentColumns = call.arguments().stream()
                .map(argument -> new Column("argument", argument.type()))
                .toList();
        List<SortKey> keys = new ArrayList<>(RowOrder.ascending(List.of(group)));
        keys.addAll(call.order());
        if (call.distinct()) {
            keys.addAll(RowOrder.ascending(argumentColumns));
        }
        List<Column> columns = Stream.of(argumentColumns, sortColumns, List.of(group))
                .flatMap(List::stream)
                .toList();
        return new RowOrder(keys, columns, collation);
    }

    /** Groups are numbered from 0. All rows are added first, and then each group's result is taken, in order. */
    interface Run extends AutoCloseable {
        void addGroup();

        void add(int group, @Nullable Object[] row);

        @Nullable
        Object result(int group);

        @Override
        void close();
    }

    private final class Immediate implements Run {
        private final EvaluationEnvironment environment;
        private final List<Accumulator> groups = new ArrayList<>();

        Immediate(EvaluationEnvironment environment) {
            this.environment = environment;
        }

        @Override
        public void addGroup() {
            groups.add(accumulators.get());
        }

        @Override
        public void add(int group, @Nullable Object[] row) {
            if (filter.holds(row, environment)) {
                groups.get(group).add(arguments.evaluate(row, environment));
            }
        }

        @Override
        public @Nullable Object result(int group) {
            return groups.get(group).result(environment);
        }

        @Override
        public void close() {
            groups.clear();
        }
    }

    private final class Deferred implements Run {
        private final RowOrder entryOrder;
        private final EvaluationEnvironment environment;
        private final StatementMemory workspace;
        private final RowSorter sorter;
        private @Nullable Rows sorted;
        private @Nullable Object @Nullable [] entry;

        Deferred(RowOrder entryOrder, EvaluationEnvironment environment, StatementMemory workspace) {
            this.entryOrder = entryOrder;
            this.environment = environment;
            this.workspace = workspace;
            this.sorter = new RowSorter(workspace, entryOrder);
        }

        @Override
        public void addGroup() {}

        @Override
        public void add(int group, @Nullable Object[] row) {
            if (filter.holds(row, environment)) {
                var values = Rows.joined(arguments.evaluate(row, environment), sortValues.apply(row));
                sorter.add(Rows.joined(values, new Object[] {(long) group}));
            }
        }

        @Override
        public @Nullable Object result(int group) {
            Accumulator accumulator = accumulators.get();
            if (!orderedSet) {
                take(group, accumulator::add);
                return accumulator.result(environment);
            }
            try (RowBuffer rows = new RowBuffer(workspace)) {
                take(group, rows::add);
                return accumulator.resultOf(rows.asList(), environment);
            }
        }

        /** Hands on the arguments of the group's entries. */
        private void take(int group, Consumer<@Nullable Object[]> consumer) {
            if (sorted == null) {
                sorted = sorter.sorted();
                entry = sorted.next();
            }
            Long number = (long) group;
            @Nullable Object[] previous = null;
            while (entry != null && number.equals(entry[entry.length - 1])) {
                if (!distinct || previous == null || entryOrder.compare(previous, entry) != 0) {
                    consumer.accept(Arrays.copyOf(entry, argumentCount));
                }
                previous = entry;
                entry = sorted.next();
            }
        }

        @Override
        public void close() {
            sorter.close();
        }
    }
}

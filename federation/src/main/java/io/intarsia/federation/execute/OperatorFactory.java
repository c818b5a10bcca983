package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.group.CompiledAggregation;
import io.intarsia.federation.execute.group.DistinctRows;
import io.intarsia.federation.execute.group.IntersectExceptCounter;
import io.intarsia.federation.execute.join.CompiledJoin;
import io.intarsia.federation.execute.window.CompiledWindow;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowIndex;
import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowProjection;
import io.intarsia.federation.rows.RowSorter;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the operator for each kind of node, and makes those that need no class of their own. */
final class OperatorFactory {
    private OperatorFactory() {}

    static Operator of(Relation relation, OperatorContext place) {
        if (relation instanceof SiteQuery query) {
            return new SiteQueryOperator(query, place);
        } else if (relation instanceof Relation.Unary unary) {
            return unary(unary, place);
        } else if (relation instanceof Join join) {
            return join.isLateral() ? lateralJoin(join, place) : join(join, place);
        } else if (relation instanceof Relation.Union union) {
            return new UnionOperator(union, place);
        } else if (relation instanceof Relation.SetOperation operation) {
            return setOperation(operation, place);
        } else if (relation instanceof Relation.With with) {
            return SharedRowBuffer.with(with, place);
        } else if (relation instanceof Relation.Recursion recursion) {
            return new RecursionOperator(recursion, place);
        } else if (relation instanceof LeafRelation.SharedScan scan) {
            return SharedRowBuffer.scan(scan, place);
        } else if (relation instanceof LeafRelation.Values values) {
            return values(values, place);
        } else if (relation instanceof LeafRelation.Generate generate) {
            return generate(generate, place);
        }
        throw new IllegalArgumentException(
                "a plan cannot hold a " + relation.getClass().getSimpleName());
    }

    private static Operator unary(Relation.Unary unary, OperatorContext place) {
        if (unary instanceof Relation.Filter filter) {
            return filter(filter, place);
        } else if (unary instanceof Relation.Project project) {
            return project(project, place);
        } else if (unary instanceof Relation.Aggregate aggregate) {
            return aggregate.calls().isEmpty() && !aggregate.keys().isEmpty()
                    ? distinct(aggregate, place)
                    : aggregate(aggregate, place);
        } else if (unary instanceof Relation.Window window) {
            return window(window, place);
        } else if (unary instanceof Relation.Sort sort) {
            return sort(sort, place);
        } else if (unary instanceof Relation.Limit limit) {
            return new LimitOperator(limit, place);
        } else if (unary instanceof Relation.Lookup lookup) {
            return lookup(lookup, place);
        }
        return lock((Relation.Lock) unary, place);
    }

    private static Operator filter(Relation.Filter filter, OperatorContext place) {
        BatchedCalls calls = new BatchedCalls(filter.input(), List.of(filter.condition()), place);
        Expression extracted = calls.extract(filter.condition());
        Evaluator condition = place.over(calls.columns()).compile(extracted);
        RowProjection shape = new RowProjection(calls.columns(), filter.columns());
        Operator input = calls.input();
        return (execution, wanted) ->
                input.open(execution).transform(row -> condition.holds(row, execution) ? shape.apply(row) : null);
    }

    private static Operator project(Relation.Project project, OperatorContext place) {
        BatchedCalls calls = new BatchedCalls(project.input(), project.outputs().values(), place);
        List<Expression> outputs =
                project.outputs().values().stream().map(calls::extract).toList();
        Operator input = calls.input();
        if (outputs.equals(calls.columns())) {
            return input;
        }
        RowEvaluator values = new RowEvaluator(outputs, place.over(calls.columns()));
        return (execution, wanted) -> input.open(execution, wanted).transform(row -> values.evaluate(row, execution));
    }

    private static Operator distinct(Relation.Aggregate aggregate, OperatorContext place) {
        Operator input = place.compile(aggregate.input(), aggregate.keys());
        DistinctRows distinct = new DistinctRows(aggregate.keys());
        return (execution, wanted) -> distinct.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator aggregate(Relation.Aggregate aggregate, OperatorContext place) {
        BatchedCalls batched = new BatchedCalls(aggregate.input(), aggregate.expressions(), place);
        List<AggregateCall> calls = new ArrayList<>();
        for (AggregateCall call : aggregate.calls().values()) {
            Expression filter = batched.extract(call.filter());
            List<Expression> arguments = call.arguments().stream()
                    .map(argument -> batched.extract(argument, filter))
                    .toList();
            calls.add(new AggregateCall(call.function(), arguments, call.distinct(), filter, call.order()));
        }
        CompiledAggregation aggregation = new CompiledAggregation(
                aggregate.keys(), calls, batched.columns(), place.over(batched.columns()), place.collation());
        Operator input = batched.input();
        return (execution, wanted) -> aggregation.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator window(Relation.Window window, OperatorContext place) {
        Operator input = place.compile(window.input());
        CompiledWindow windowing =
                new CompiledWindow(window, place.over(window.input().columns()), place.collation());
        return (execution, wanted) -> windowing.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator sort(Relation.Sort sort, OperatorContext place) {
        Operator input = place.compile(sort.input());
        RowOrder order = new RowOrder(sort.keys(), sort.columns(), place.collation());
        return (execution, wanted) -> {
            Rows rows = input.open(execution);
            return Rows.deferred(() -> new RowSorter(execution.workspace(), order, wanted).sort(rows))
                    .onClose(rows::close);
        };
    }

    private static Operator lookup(Relation.Lookup lookup, OperatorContext place) {
        Operator input = place.askedLate().compile(lookup.input());
        RowKey key = RowKey.of(lookup.keys(), lookup.columns(), false);
        RowKey probe = RowKey.of(lookup.probes(), place.over(List.of()));
        SubqueryCache<RowIndex> memo =
                new SubqueryCache<>(lookup.input(), new RowScope(place, List.of()), RowIndex::close);
        return (execution, wanted) -> Rows.deferred(() -> memo.get(
                        RowEvaluator.NO_ROW,
                        execution,
                        () -> new RowIndex(input.open(execution), key, execution, execution.workspace()))
                .find(probe.compute(RowEvaluator.NO_ROW, execution)));
    }

    private static Operator lock(Relation.Lock lock, OperatorContext place) {
        Operator input = place.compile(lock.input());
        LockOperatorFactory.Locker locker = place.locking().compile(lock, place.over(lock.columns()));
        place.parts().add(collector -> collector.addWrites(locker.copies(collector.execution())));
        return (execution, wanted) -> {
            long sure = switch (lock.demand()) {
                case ALL -> wanted;
                case LIMITED -> wanted == Operator.ALL ? 1 : wanted;
                case UNKNOWN -> 1;
            };
            return locker.lock(input.open(execution), execution, sure);
        };
    }

    private static Operator join(Join join, OperatorContext place) {
        Operator left = place.compile(join.left());
        Operator right = place.compile(join.right());
        CompiledJoin rule = new CompiledJoin(join, true, place::over);
        return (execution, wanted) ->
                rule.join(left.open(execution), right.open(execution), join.build(), execution, execution.workspace());
    }

    private static Operator lateralJoin(Join join, OperatorContext place) {
        if (join.kind() == Join.Kind.FULL) {
            throw SqlError.unsupported("a FULL JOIN whose right side reads its left");
        }
        ExecutionSlot<@Nullable Object[]> enclosing = new ExecutionSlot<>();
        Operator left = place.compile(join.left());
        Operator right = place.within(enclosing, join.left().columns()).compile(join.right());
        CompiledJoin rule = new CompiledJoin(join, false, place::over);
        return (execution, wanted) -> left.open(execution).expand(row -> {
            execution.checkCancelled();
            enclosing.set(execution, row);
            return rule.joinLateral(row, right.open(execution), execution);
        });
    }

    private static Operator setOperation(Relation.SetOperation operation, OperatorContext place) {
        Operator left = place.compile(operation.left(), operation.columns());
        Operator right = place.compile(operation.right(), operation.columns());
        IntersectExceptCounter counting = new IntersectExceptCounter(operation);
        return (execution, wanted) ->
                counting.apply(left.open(execution), right.open(execution), execution, execution.workspace());
    }

    private static Operator values(LeafRelation.Values values, OperatorContext place) {
        ExpressionCompiler compiler = place.over(List.of());
        List<RowEvaluator> rows = values.rows().stream()
                .map(row -> new RowEvaluator(row, compiler))
                .toList();
        return (execution, wanted) -> {
            Iterator<RowEvaluator> remaining = rows.iterator();
            return () -> {
                execution.checkCancelled();
                return remaining.hasNext() ? remaining.next().evaluate(RowEvaluator.NO_ROW, execution) : null;
            };
        };
    }

    private static Operator generate(LeafRelation.Generate generate, OperatorContext place) {
        RowEvaluator arguments = new RowEvaluator(generate.arguments(), place.over(List.of()));
        boolean numbered =
                generate.columns().size() > generate.function().results().size();
        return (execution, wanted) -> Rows.deferred(() -> new Rows() {
            private final Iterator<@Nullable Object[]> rows = generate.function()
                    .rows(arguments.evaluate(RowEvaluator.NO_ROW, execution), execution, place.collation());
            private long ordinal;

            @Override
            public @Nullable Object @Nullable [] next() {
                execution.checkCancelled();
                if (!rows.hasNext()) {
                    return null;
                }
                return numbered ? Rows.joined(rows.next(), new Object[] {++ordinal}) : rows.next();
            }
        });
    }
}

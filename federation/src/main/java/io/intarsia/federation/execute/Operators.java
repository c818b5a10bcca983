package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.group.Aggregation;
import io.intarsia.federation.execute.group.Distinct;
import io.intarsia.federation.execute.group.SetCounting;
import io.intarsia.federation.execute.join.JoinRule;
import io.intarsia.federation.execute.window.Windowing;
import io.intarsia.federation.rows.RowIndex;
import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowShape;
import io.intarsia.federation.rows.RowSorter;
import io.intarsia.federation.rows.RowValues;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the operator for each kind of node, and makes those that need no class of their own. */
final class Operators {
    private Operators() {}

    static Operator of(Relation relation, Place place) {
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
            return SharedRows.with(with, place);
        } else if (relation instanceof Relation.Recursion recursion) {
            return new RecursionOperator(recursion, place);
        } else if (relation instanceof Source.SharedScan scan) {
            return SharedRows.scan(scan, place);
        } else if (relation instanceof Source.Values values) {
            return values(values, place);
        } else if (relation instanceof Source.Generate generate) {
            return generate(generate, place);
        }
        throw new IllegalArgumentException(
                "a plan cannot hold a " + relation.getClass().getSimpleName());
    }

    private static Operator unary(Relation.Unary unary, Place place) {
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

    private static Operator filter(Relation.Filter filter, Place place) {
        BatchedCalls calls = new BatchedCalls(filter.input(), List.of(filter.condition()), place);
        Expression extracted = calls.extract(filter.condition());
        Evaluator condition = place.over(calls.columns()).compile(extracted);
        RowShape shape = new RowShape(calls.columns(), filter.columns());
        Operator input = calls.input();
        return (execution, wanted) ->
                input.open(execution).transform(row -> condition.holds(row, execution) ? shape.apply(row) : null);
    }

    private static Operator project(Relation.Project project, Place place) {
        BatchedCalls calls = new BatchedCalls(project.input(), project.outputs().values(), place);
        List<Expression> outputs =
                project.outputs().values().stream().map(calls::extract).toList();
        Operator input = calls.input();
        if (outputs.equals(calls.columns())) {
            return input;
        }
        RowValues values = new RowValues(outputs, place.over(calls.columns()));
        return (execution, wanted) -> input.open(execution, wanted).transform(row -> values.evaluate(row, execution));
    }

    private static Operator distinct(Relation.Aggregate aggregate, Place place) {
        Operator input = place.compile(aggregate.input(), aggregate.keys());
        Distinct distinct = new Distinct(aggregate.keys());
        return (execution, wanted) -> distinct.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator aggregate(Relation.Aggregate aggregate, Place place) {
        BatchedCalls batched = new BatchedCalls(aggregate.input(), aggregate.expressions(), place);
        List<AggregateCall> calls = new ArrayList<>();
        for (AggregateCall call : aggregate.calls().values()) {
            Expression filter = batched.extract(call.filter());
            List<Expression> arguments = call.arguments().stream()
                    .map(argument -> batched.extract(argument, filter))
                    .toList();
            calls.add(new AggregateCall(call.function(), arguments, call.distinct(), filter, call.order()));
        }
        Aggregation aggregation = new Aggregation(
                aggregate.keys(), calls, batched.columns(), place.over(batched.columns()), place.collation());
        Operator input = batched.input();
        return (execution, wanted) -> aggregation.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator window(Relation.Window window, Place place) {
        Operator input = place.compile(window.input());
        Windowing windowing = new Windowing(window, place.over(window.input().columns()), place.collation());
        return (execution, wanted) -> windowing.apply(input.open(execution), execution, execution.workspace());
    }

    private static Operator sort(Relation.Sort sort, Place place) {
        Operator input = place.compile(sort.input());
        RowOrder order = new RowOrder(sort.keys(), sort.columns(), place.collation());
        return (execution, wanted) -> {
            Rows rows = input.open(execution);
            return Rows.deferred(() -> new RowSorter(execution.workspace(), order, wanted).sort(rows))
                    .onClose(rows::close);
        };
    }

    private static Operator lookup(Relation.Lookup lookup, Place place) {
        Operator input = place.askedLate().compile(lookup.input());
        RowKey key = RowKey.of(lookup.keys(), lookup.columns(), false);
        RowKey probe = RowKey.of(lookup.probes(), place.over(List.of()));
        Memo<RowIndex> memo = new Memo<>(lookup.input(), new RowScope(place, List.of()), RowIndex::close);
        return (execution, wanted) -> Rows.deferred(() -> memo.get(
                        RowValues.NO_ROW,
                        execution,
                        () -> new RowIndex(input.open(execution), key, execution, execution.workspace()))
                .find(probe.compute(RowValues.NO_ROW, execution)));
    }

    private static Operator lock(Relation.Lock lock, Place place) {
        Operator input = place.compile(lock.input());
        RowLocking.Locker locker = place.locking().compile(lock, place.over(lock.columns()));
        place.parts().add(survey -> survey.addWrites(locker.copies(survey.execution())));
        return (execution, wanted) -> {
            long sure = switch (lock.demand()) {
                case ALL -> wanted;
                case LIMITED -> wanted == Operator.ALL ? 1 : wanted;
                case UNKNOWN -> 1;
            };
            return locker.lock(input.open(execution), execution, sure);
        };
    }

    private static Operator join(Join join, Place place) {
        Operator left = place.compile(join.left());
        Operator right = place.compile(join.right());
        JoinRule rule = new JoinRule(join, true, place::over);
        return (execution, wanted) ->
                rule.join(left.open(execution), right.open(execution), join.build(), execution, execution.workspace());
    }

    private static Operator lateralJoin(Join join, Place place) {
        if (join.kind() == Join.Kind.FULL) {
            throw SqlError.unsupported("a FULL JOIN whose right side reads its left");
        }
        Slot<@Nullable Object[]> enclosing = new Slot<>();
        Operator left = place.compile(join.left());
        Operator right = place.within(enclosing, join.left().columns()).compile(join.right());
        JoinRule rule = new JoinRule(join, false, place::over);
        return (execution, wanted) -> left.open(execution).expand(row -> {
            execution.checkCancelled();
            enclosing.set(execution, row);
            return rule.joinLateral(row, right.open(execution), execution);
        });
    }

    private static Operator setOperation(Relation.SetOperation operation, Place place) {
        Operator left = place.compile(operation.left(), operation.columns());
        Operator right = place.compile(operation.right(), operation.columns());
        SetCounting counting = new SetCounting(operation);
        return (execution, wanted) ->
                counting.apply(left.open(execution), right.open(execution), execution, execution.workspace());
    }

    private static Operator values(Source.Values values, Place place) {
        ExpressionCompiler compiler = place.over(List.of());
        List<RowValues> rows =
                values.rows().stream().map(row -> new RowValues(row, compiler)).toList();
        return (execution, wanted) -> {
            Iterator<RowValues> remaining = rows.iterator();
            return () -> {
                execution.checkCancelled();
                return remaining.hasNext() ? remaining.next().evaluate(RowValues.NO_ROW, execution) : null;
            };
        };
    }

    private static Operator generate(Source.Generate generate, Place place) {
        RowValues arguments = new RowValues(generate.arguments(), place.over(List.of()));
        boolean numbered =
                generate.columns().size() > generate.function().results().size();
        return (execution, wanted) -> Rows.deferred(() -> new Rows() {
            private final Iterator<@Nullable Object[]> rows = generate.function()
                    .rows(arguments.evaluate(RowValues.NO_ROW, execution), execution, place.collation());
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

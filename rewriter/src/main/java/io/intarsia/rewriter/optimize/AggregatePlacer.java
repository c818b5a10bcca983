package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.rewriter.simplify.PredicateLogic;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Aggregates at the sites: wholly where each group lies in one piece, otherwise in part, and below a join if that pays. */
final class AggregatePlacer {
    /** Aggregating one side of a join first must leave at most this share of its rows. */
    private static final double WORTHWHILE_SHARE = 0.35;

    private final PlanningContext planning;
    private final OperatorPlacer placer;
    private final OperatorPushdown pusher;
    private final JoinPlacer joins;

    AggregatePlacer(PlanningContext planning, OperatorPlacer placer, OperatorPushdown pusher, JoinPlacer joins) {
        this.planning = planning;
        this.placer = placer;
        this.pusher = pusher;
        this.joins = joins;
    }

    DistributedRelation place(Aggregate aggregate) {
        Project project = aggregate.input() instanceof Project given
                ? given
                : new Project(
                        aggregate.input(), Relations.passing(aggregate.input().columns()));
        if (!(project.input() instanceof Join join) || join.isLateral()) {
            return over(placer.place(aggregate.input(), true), aggregate);
        }
        PendingJoin last = joins.lastJoin(join, columnsOf(project.outputs().values()));
        return belowJoin(aggregate, project.outputs(), last)
                .orElseGet(() -> over(placer.project(joins.join(last, true), project.outputs()), aggregate));
    }

    /** The aggregate over these rows in place of its own input. */
    private DistributedRelation over(DistributedRelation rows, Aggregate aggregate) {
        DistributedRelation input = rows.keepsTogether(aggregate.keys()) ? rows : rows.consolidated();
        if (!input.keepsTogether(aggregate.keys())) {
            return DistributedRelation.inDriver(inTwoSteps(input, aggregate));
        }
        List<PlanPiece> pieces = new ArrayList<>();
        for (PlanPiece piece : input.pieces()) {
            // Without keys there is a row even when the guard is false.
            PlanPiece whole =
                    (aggregate.keys().isEmpty() ? piece.unguarded() : piece).with(aggregate.over(piece.relation()));
            pieces.add(pusher.push(whole, input.pieces().size() == 1)
                    .orElseGet(() -> PlanPiece.inDriver(
                            inTwoSteps(input.with(List.of(piece)), aggregate), KnownRowProperties.NONE))
                    .with(piece.facts().about(aggregate.keys())));
        }
        return new DistributedRelation(aggregate.columns(), pieces);
    }

    private Relation inTwoSteps(DistributedRelation input, Aggregate aggregate) {
        Optional<AggregateSplit> split = input.pieces().stream().anyMatch(PlanPiece::isAtSite)
                ? AggregateSplit.of(aggregate.calls())
                : Optional.empty();
        if (split.isEmpty()) {
            return pusher.inDriver(aggregate.over(input.gathered()));
        }
        Relation partials = partial(input, aggregate.keys(), split.get()).gathered();
        return new Project(
                split.get().merger(partials, aggregate.keys()), split.get().results(aggregate.keys()));
    }

    DistributedRelation partial(DistributedRelation rows, Collection<Column> keys, AggregateSplit split) {
        DistributedRelation input = rows;
        if (!split.computedKeys().isEmpty()) {
            Map<Column, Expression> outputs = Relations.passing(rows.columns());
            outputs.putAll(split.computedKeys());
            input = placer.project(rows, outputs);
        }
        Aggregate shape = split.partial(Values.ONE_ROW, keys);
        return new DistributedRelation(
                shape.columns(),
                pusher.distribute(input, shape::over).stream()
                        .map(piece -> piece.with(piece.facts().about(shape.keys())))
                        .toList());
    }

    /**
     * Aggregates in part the side of a cross-site join that holds all the arguments, grouped by all that the join and
     * the keys read of it. Each partial row then stands for rows that would have joined alike.
     */
    private Optional<DistributedRelation> belowJoin(
            Aggregate aggregate, Map<Column, Expression> inputs, PendingJoin join) {
        Map<Column, AggregateCall> calls = new LinkedHashMap<>();
        aggregate
                .calls()
                .forEach((column, call) ->
                        calls.put(column, call.map(operand -> Expressions.substitute(operand, inputs))));
        List<Expression> operands = new Aggregate(Values.ONE_ROW, List.of(), calls).expressions();
        boolean movable = (join.kind() == Join.Kind.INNER || join.kind() == Join.Kind.LEFT)
                && operands.stream().noneMatch(PredicateLogic::canFail)
                && Stream.concat(inputs.values().stream(), Stream.of(join.condition()))
                        .noneMatch(Expressions::isVolatile);
        Optional<AggregateSplit> found = movable && !join.finestLeft().liesTogether()
                ? AggregateSplit.of(calls).filter(split -> !split.addsKeys())
                : Optional.empty();
        if (found.isEmpty()) {
            return Optional.empty();
        }
        AggregateSplit split = found.get();
        Map<Column, Expression> keys = new LinkedHashMap<>(inputs);
        keys.keySet().retainAll(aggregate.keys());
        Set<Column> kept = columnsOf(keys.values());
        kept.addAll(Expressions.columns(join.condition()));
        for (Join.Side side : Join.Side.values()) {
            boolean onLeft = side == Join.Side.LEFT;
            DistributedRelation rows = onLeft ? join.left() : join.right();
            List<Column> grouping = rows.narrowed(kept).columns();
            if (rows.columns().containsAll(columnsOf(operands))
                    && (onLeft
                            || join.kind() == Join.Kind.INNER
                            || calls.values().stream().allMatch(AggregatePlacer::ignoresPadding))
                    && shrinks(rows, grouping, onLeft ? join.right() : join.left())) {
                DistributedRelation partials = partial(rows, grouping, split);
                partials.columns().stream()
                        .filter(column -> !grouping.contains(column))
                        .forEach(column -> keys.put(column, column));
                DistributedRelation joined = placer.project(
                        joins.join(onLeft ? join.over(partials, join.right()) : join.over(join.left(), partials), true),
                        keys);
                return Optional.of(placer.project(
                        over(joined, split.merger(Values.ONE_ROW, aggregate.keys())), split.results(aggregate.keys())));
            }
        }
        return Optional.empty();
    }

    /** Whether a row of nulls, as a left join makes for no partner, adds nothing to the result. */
    private static boolean ignoresPadding(AggregateCall call) {
        return !call.arguments().isEmpty() && call.arguments().stream().allMatch(Column.class::isInstance);
    }

    /** A side that is only a little larger than the other one after grouping is better joined at its sites. */
    private boolean shrinks(DistributedRelation rows, List<Column> grouping, DistributedRelation other) {
        if (grouping.isEmpty()
                || !grouping.stream()
                        .allMatch(column -> Types.isComparable(column.type())
                                && column.type().kind() != SqlType.Kind.NUMERIC)) {
            return false;
        }
        CardinalityEstimator estimator = planning.estimator();
        double groups = rows.pieces().stream()
                .mapToDouble(piece -> estimator.of(piece.relation()).groups(grouping))
                .sum();
        return groups <= WORTHWHILE_SHARE * estimator.of(rows).rows()
                && groups <= 3 * rows.pieces().size() * estimator.of(other).rows();
    }

    private static Set<Column> columnsOf(Collection<Expression> expressions) {
        return expressions.stream()
                .flatMap(expression -> Expressions.columns(expression).stream())
                .collect(Collectors.toCollection(HashSet::new));
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Joins rows that do not lie together, in the cheapest of three ways: fetch both sides; fetch one, and of the other only
 * the rows with its keys; or send one side to the sites of the other. Whatever is sent has a limit, beyond which the
 * execution falls back on fetching.
 */
final class CrossSiteJoin {
    /** The share of a join's result that is expected to leave the sites when an aggregate or a further join follows. */
    private static final double SHRINKAGE = 0.15;

    /** How far the real rows may exceed the estimate before sending them is given up. */
    private static final double TOLERANCE = 4;

    private final PlanningContext planning;
    private final OperatorPushdown pusher;
    private final SemijoinReduction keyFilter;

    private enum Way {
        FETCH,
        SEND_KEYS,
        SEND_ROWS
    }

    private record Strategy(Way way, Join.Side small, double cost) {}

    CrossSiteJoin(PlanningContext planning, OperatorPushdown pusher) {
        this.planning = planning;
        this.pusher = pusher;
        this.keyFilter = new SemijoinReduction(planning);
    }

    double cost(PendingJoin join, RowEstimate left, RowEstimate right) {
        return strategies(join, left, right, true).get(0).cost();
    }

    List<PlanPiece> join(PendingJoin written, boolean shrinks) {
        PendingJoin join = withoutRepeats(written);
        for (Strategy strategy : strategies(
                join, planning.estimator().of(join.left()), planning.estimator().of(join.right()), shrinks)) {
            Optional<List<PlanPiece>> pieces = switch (strategy.way()) {
                case FETCH ->
                    Optional.of(List.of(sendKeys(join, strategy.small()).orElseGet(() -> fetchBoth(join))));
                case SEND_KEYS -> sendKeys(join, strategy.small()).map(List::of);
                case SEND_ROWS -> sendRows(strategy.small() == Join.Side.RIGHT ? join : join.swapped());
            };
            if (pieces.isPresent()) {
                return pieces.get();
            }
        }
        throw new IllegalStateException("fetching always works");
    }

    /** A semi or anti join needs each right row only once, and only the columns of the condition. */
    private PendingJoin withoutRepeats(PendingJoin join) {
        if (join.kind().keepsRightColumns()) {
            return join;
        }
        DistributedRelation right = join.right().narrowed(Expressions.columns(join.condition()));
        RowEstimate estimate = planning.estimator().of(right);
        boolean repeats = !right.columns().isEmpty()
                && right.columns().stream().allMatch(column -> Types.isComparable(column.type()))
                && estimate.groups(right.columns()) * right.pieces().size() < estimate.rows() / 2;
        return join.over(
                join.left(),
                repeats
                        ? right.with(pusher.distribute(right, rows -> Relations.distinct(rows, right.columns())))
                        : right);
    }

    /** The cheapest first. */
    private List<Strategy> strategies(PendingJoin join, RowEstimate left, RowEstimate right, boolean shrinks) {
        double fetchLeft = fetching(join.left(), left);
        double fetchRight = fetching(join.right(), right);
        List<Strategy> strategies =
                new ArrayList<>(List.of(new Strategy(Way.FETCH, smaller(join, left, right), fetchLeft + fetchRight)));
        JoinKeys keys = join.keys();
        double result = left.joinedRows(join.kind(), right, keys)
                * CostModel.perRow(join.columns())
                * (shrinks ? SHRINKAGE : 1);
        for (Join.Side side : planning.sendsRows() ? Join.Side.values() : new Join.Side[0]) {
            boolean fromLeft = side == Join.Side.LEFT;
            RowEstimate small = fromLeft ? left : right;
            DistributedRelation target = fromLeft ? join.right() : join.left();
            JoinKeys toTarget = fromLeft ? keys : keys.swapped();
            double start =
                    (fromLeft ? fetchLeft : fetchRight) + planning.costs().roundTrip(target);
            if (!keys.isEmpty() && narrowsOther(join.kind(), side)) {
                double count = small.groups(toTarget.left());
                double share = Math.min(1, count / (fromLeft ? right : left).keySpace(toTarget.right()));
                strategies.add(new Strategy(
                        Way.SEND_KEYS,
                        side,
                        start
                                + count * keyFilter.sending(target, toTarget.right(), toTarget.left())
                                + share * (fromLeft ? fetchRight : fetchLeft)));
            }
            if ((!fromLeft || join.kind() == Join.Kind.INNER) && small.rows() <= rowCapacity(target)) {
                List<Column> sent = (fromLeft ? join.left() : join.right()).columns();
                strategies.add(new Strategy(
                        Way.SEND_ROWS,
                        side,
                        start + small.rows() * keyFilter.sending(target, toTarget.right(), sent) + result));
            }
        }
        strategies.sort(Comparator.comparingDouble(Strategy::cost));
        return strategies;
    }

    /** Whether the rows of the other side that lack this side's keys are of no use to the join. */
    private static boolean narrowsOther(Join.Kind kind, Join.Side side) {
        return kind == Join.Kind.INNER || kind == Join.Kind.SEMI || (kind != Join.Kind.FULL && side == Join.Side.LEFT);
    }

    private static double fetching(DistributedRelation spread, RowEstimate estimate) {
        return estimate.rows() * CostModel.perRow(spread.columns());
    }

    private static Join.Side smaller(PendingJoin join, RowEstimate left, RowEstimate right) {
        return fetching(join.left(), left) < fetching(join.right(), right) ? Join.Side.LEFT : Join.Side.RIGHT;
    }

    /** How many rows each piece's sites can take as a table; none if a piece is in the driver. */
    private long rowCapacity(DistributedRelation target) {
        return target.pieces().stream()
                .mapToLong(piece -> piece.sites().stream()
                        .map(planning.locations()::dialect)
                        .mapToLong(dialect -> dialect.has(Feature.SHIPPED_ROWS) ? dialect.arrayLimit() : 0)
                        .max()
                        .orElse(0))
                .min()
                .orElse(0);
    }

    PlanPiece fetchBoth(PendingJoin join) {
        Join.Side build = smaller(
                join, planning.estimator().of(join.left()), planning.estimator().of(join.right()));
        return inDriver(join, join.left().gathered(), join.right().gathered(), build);
    }

    private PlanPiece inDriver(PendingJoin join, Relation left, Relation right, Join.Side build) {
        KnownRowProperties facts = join.kind() == Join.Kind.FULL
                ? KnownRowProperties.NONE
                : PlanPiece.commonFacts(join.left().pieces());
        return PlanPiece.inDriver(pusher.inDriver(new Join(join.kind(), left, right, join.condition(), build)), facts);
    }

    /** Also tried when fetching looks cheaper: if the small side turns out smaller than expected, its keys go. */
    private Optional<PlanPiece> sendKeys(PendingJoin join, Join.Side side) {
        boolean fromLeft = side == Join.Side.LEFT;
        JoinKeys keys = fromLeft ? join.keys() : join.keys().swapped();
        if (!narrowsOther(join.kind(), side)) {
            return Optional.empty();
        }
        SharedScan small = planning.shared().share((fromLeft ? join.left() : join.right()).gathered());
        return keyFilter
                .apply(fromLeft ? join.right() : join.left(), small, keys)
                .map(DistributedRelation::gathered)
                .map(large -> inDriver(join, fromLeft ? small : large, fromLeft ? large : small, side));
    }

    /** Sends the right side to the left side's sites. */
    private Optional<List<PlanPiece>> sendRows(PendingJoin join) {
        SharedScan small = planning.shared().share(join.right().gathered());
        DistributedRelation target = join.left().asRecipients();
        JoinKeys toTarget = join.keys().swapped();
        double breakEven = fetching(target, planning.estimator().of(target))
                / keyFilter.sending(target, toTarget.right(), small.columns());
        long limit = (long) Math.min(
                (double) rowCapacity(target),
                Math.max(breakEven, TOLERANCE * planning.estimator().of(small).rows()));
        JoinPartners pairing = new JoinPartners(List.of(), join.keys());
        List<PlanPiece> result = new ArrayList<>();
        for (PlanPiece piece : target.pieces()) {
            Shipment rows = new Shipment(keyFilter.within(piece, small, toTarget), limit);
            KnownRowProperties facts = join.kind() == Join.Kind.INNER
                    ? pairing.joined(piece.facts(), KnownRowProperties.NONE)
                    : piece.facts();
            Optional<PlanPiece> joined =
                    pusher.push(piece.with(join.of(piece.relation(), rows)).with(facts), false);
            if (joined.isEmpty()) {
                return Optional.empty();
            }
            result.add(joined.get());
        }
        return Optional.of(result);
    }
}

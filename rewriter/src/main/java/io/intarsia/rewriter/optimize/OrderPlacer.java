package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.rewriter.render.LimitArguments;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sorts and limits at the sites and merges in the driver, and places the row locks that lie between the two. */
final class OrderPlacer {
    private final OperatorPlacer placer;
    private final OperatorPushdown pusher;

    OrderPlacer(OperatorPlacer placer, OperatorPushdown pusher) {
        this.placer = placer;
        this.pusher = pusher;
    }

    DistributedRelation sort(Sort sort) {
        return merged(sorted(sort, false), sort.keys());
    }

    /** Pieces that are each sorted. */
    private DistributedRelation sorted(Sort sort, boolean limited) {
        DistributedRelation input = placer.place(sort.input(), limited).consolidated();
        List<PlanPiece> pieces = new ArrayList<>();
        List<PlanPiece> unsorted = new ArrayList<>();
        input.pieces()
                .forEach(piece -> pusher.push(piece.with(sort.over(piece.relation())), false)
                        .ifPresentOrElse(pieces::add, () -> unsorted.add(piece)));
        if (!unsorted.isEmpty()) {
            pieces.add(PlanPiece.inDriver(sort.over(input.with(unsorted).gathered()), KnownRowProperties.NONE));
        }
        return input.with(pieces);
    }

    private static DistributedRelation merged(DistributedRelation sorted, List<SortKey> order) {
        return sorted.pieces().size() <= 1
                ? sorted
                : DistributedRelation.inDriver(new Union(
                        sorted.columns(),
                        sorted.pieces().stream().map(PlanPiece::fetched).toList(),
                        order));
    }

    DistributedRelation limit(Limit limit) {
        List<SortKey> order = limit.input() instanceof Sort sort ? sort.keys() : List.of();
        DistributedRelation input = limit.input() instanceof Sort sort
                ? sorted(sort, true)
                : placer.place(limit.input(), true).consolidated();
        if (input.pieces().size() == 1) {
            return input.with(pusher.distribute(input, limit::over));
        }
        if (!limit.count().equals(Limit.NONE) && limit.expressions().stream().allMatch(ConstantEvaluator::isConstant)) {
            Expression enough = limit.offset().equals(Limit.NONE)
                    ? limit.count()
                    : LimitArguments.LIMIT_AND_OFFSET.of(limit.count(), limit.offset());
            input = input.with(pusher.distribute(input, rows -> new Limit(rows, enough, Limit.NONE, limit.ties())));
        }
        return DistributedRelation.inDriver(
                pusher.inDriver(limit.over(merged(input, order).gathered())));
    }

    /**
     * A site takes the locks itself only for a single fragment: then no row that the query wants can move elsewhere
     * while it waits. They are always taken at the fragment's first copy, where writers take theirs.
     */
    DistributedRelation lock(Lock lock) {
        DistributedRelation input = placer.place(lock.input());
        // Under a limit, a site would lock rows that are then left out; some lock all that they scan.
        if (lock.demand() == Lock.Demand.ALL
                && input.pieces().size() == 1
                && lock.targets().size() == 1) {
            PlanPiece piece = input.pieces().get(0);
            Optional<PlanPiece> locked = soleScan(piece.relation())
                    .map(scan -> scan.fragment().orElseThrow().sites().get(0))
                    .filter(piece.sites()::contains)
                    .flatMap(site -> pusher.push(
                            new PlanPiece(
                                    new Lock(
                                            piece.relation(), List.of(), lock.strength(), lock.waiting(), Literal.TRUE),
                                    List.of(site),
                                    piece.guard(),
                                    piece.facts()),
                            true));
            if (locked.isPresent()) {
                return DistributedRelation.inDriver(locked.get().fetched());
            }
        }
        return DistributedRelation.inDriver(pusher.inDriver(lock.over(input.gathered())));
    }

    private static Optional<Scan> soleScan(Relation relation) {
        if (relation instanceof Filter || relation instanceof Project || relation instanceof Sort) {
            return relation.expressions().stream().anyMatch(Expressions::hasQuery)
                    ? Optional.empty()
                    : soleScan(relation.inputs().get(0));
        }
        return relation instanceof Scan scan ? Optional.of(scan) : Optional.empty();
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.Source.Scan;
import io.intarsia.rewriter.evaluate.Constants;
import io.intarsia.rewriter.localize.Facts;
import io.intarsia.rewriter.render.RowCount;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sorts and limits at the sites and merges in the driver, and places the row locks that lie between the two. */
final class OrderPlacer {
    private final Placer placer;
    private final Pusher pusher;

    OrderPlacer(Placer placer, Pusher pusher) {
        this.placer = placer;
        this.pusher = pusher;
    }

    Spread sort(Sort sort) {
        return merged(sorted(sort, false), sort.keys());
    }

    /** Pieces that are each sorted. */
    private Spread sorted(Sort sort, boolean limited) {
        Spread input = placer.place(sort.input(), limited).consolidated();
        List<Piece> pieces = new ArrayList<>();
        List<Piece> unsorted = new ArrayList<>();
        input.pieces()
                .forEach(piece -> pusher.push(piece.with(sort.over(piece.relation())), false)
                        .ifPresentOrElse(pieces::add, () -> unsorted.add(piece)));
        if (!unsorted.isEmpty()) {
            pieces.add(Piece.inDriver(sort.over(input.with(unsorted).gathered()), Facts.NONE));
        }
        return input.with(pieces);
    }

    private static Spread merged(Spread sorted, List<SortKey> order) {
        return sorted.pieces().size() <= 1
                ? sorted
                : Spread.inDriver(new Union(
                        sorted.columns(),
                        sorted.pieces().stream().map(Piece::fetched).toList(),
                        order));
    }

    Spread limit(Limit limit) {
        List<SortKey> order = limit.input() instanceof Sort sort ? sort.keys() : List.of();
        Spread input = limit.input() instanceof Sort sort
                ? sorted(sort, true)
                : placer.place(limit.input(), true).consolidated();
        if (input.pieces().size() == 1) {
            return input.with(pusher.distribute(input, limit::over));
        }
        if (!limit.count().equals(Limit.NONE) && limit.expressions().stream().allMatch(Constants::isConstant)) {
            Expression enough = limit.offset().equals(Limit.NONE)
                    ? limit.count()
                    : RowCount.LIMIT_AND_OFFSET.of(limit.count(), limit.offset());
            input = input.with(pusher.distribute(input, rows -> new Limit(rows, enough, Limit.NONE, limit.ties())));
        }
        return Spread.inDriver(pusher.inDriver(limit.over(merged(input, order).gathered())));
    }

    /**
     * A site takes the locks itself only for a single fragment: then no row that the query wants can move elsewhere
     * while it waits. They are always taken at the fragment's first copy, where writers take theirs.
     */
    Spread lock(Lock lock) {
        Spread input = placer.place(lock.input());
        // Under a limit, a site would lock rows that are then left out; some lock all that they scan.
        if (lock.demand() == Lock.Demand.ALL
                && input.pieces().size() == 1
                && lock.targets().size() == 1) {
            Piece piece = input.pieces().get(0);
            Optional<Piece> locked = soleScan(piece.relation())
                    .map(scan -> scan.fragment().orElseThrow().sites().get(0))
                    .filter(piece.sites()::contains)
                    .flatMap(site -> pusher.push(
                            new Piece(
                                    new Lock(
                                            piece.relation(), List.of(), lock.strength(), lock.waiting(), Literal.TRUE),
                                    List.of(site),
                                    piece.guard(),
                                    piece.facts()),
                            true));
            if (locked.isPresent()) {
                return Spread.inDriver(locked.get().fetched());
            }
        }
        return Spread.inDriver(pusher.inDriver(lock.over(input.gathered())));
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

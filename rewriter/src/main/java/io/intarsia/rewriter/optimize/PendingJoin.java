package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.Relation;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;

/** A join whose sides have been placed, while it has not. */
record PendingJoin(Join.Kind kind, DistributedRelation left, DistributedRelation right, Expression condition) {
    JoinKeys keys() {
        return JoinKeys.of(condition, new HashSet<>(left.columns()), new HashSet<>(right.columns()));
    }

    List<Column> columns() {
        return kind.keepsRightColumns()
                ? Stream.concat(left.columns().stream(), right.columns().stream())
                        .toList()
                : left.columns();
    }

    PendingJoin over(DistributedRelation newLeft, DistributedRelation newRight) {
        return new PendingJoin(kind, newLeft, newRight, condition);
    }

    /** Only for an inner join. */
    PendingJoin swapped() {
        return over(right, left);
    }

    /** With the side that has more pieces on the left, if the sides can be swapped. */
    PendingJoin finestLeft() {
        return kind == Join.Kind.INNER && right.pieces().size() > left.pieces().size() ? swapped() : this;
    }

    Join of(Relation leftRows, Relation rightRows) {
        return new Join(kind, leftRows, rightRows, condition);
    }

    /** Whether each left piece has a site that also holds all of its partners. */
    boolean liesTogether() {
        JoinPartners pairing = new JoinPartners(right.pieces(), keys());
        return left.pieces().stream().allMatch(piece -> {
            List<PlanPiece> partners = pairing.partnersOf(piece.facts());
            return partners.isEmpty() || !Collections.disjoint(piece.sites(), PlanPiece.commonSites(partners));
        });
    }
}

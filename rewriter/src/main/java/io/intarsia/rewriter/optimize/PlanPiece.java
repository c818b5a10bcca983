package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Remote;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.localize.KnownRowProperties;
import java.util.ArrayList;
import java.util.List;

/**
 * Some of a relation's rows, and where they are computed.
 *
 * @param sites any one of them can compute it alone; empty if it is computed in the driver
 * @param guard as in {@link Remote}; it may always be weakened, since the relation keeps its own filters
 */
record PlanPiece(Relation relation, List<String> sites, Expression guard, KnownRowProperties facts) {
    static PlanPiece inDriver(Relation relation, KnownRowProperties facts) {
        return new PlanPiece(relation, List.of(), Literal.TRUE, facts);
    }

    /** The union of pieces, at the sites that they all have; it is no site's piece if there are none. */
    static PlanPiece union(List<Column> columns, List<PlanPiece> pieces) {
        if (pieces.size() == 1) {
            return pieces.get(0);
        }
        return new PlanPiece(
                new Union(columns, pieces.stream().map(PlanPiece::relation).toList(), List.of()),
                commonSites(pieces),
                Expressions.or(pieces.stream().map(PlanPiece::guard).toList()),
                commonFacts(pieces));
    }

    static List<String> commonSites(List<PlanPiece> pieces) {
        List<String> sites = new ArrayList<>(pieces.get(0).sites);
        pieces.forEach(piece -> sites.retainAll(piece.sites));
        return sites;
    }

    static KnownRowProperties commonFacts(List<PlanPiece> pieces) {
        return pieces.isEmpty()
                ? KnownRowProperties.NONE
                : DomainAnalysis.reduce(pieces.stream().map(PlanPiece::facts).toList(), KnownRowProperties::or);
    }

    boolean isAtSite() {
        return !sites.isEmpty();
    }

    /** The rows as the driver gets them. */
    Relation fetched() {
        return isAtSite() ? new Remote(relation, sites, guard) : relation;
    }

    PlanPiece with(Relation newRelation) {
        return new PlanPiece(newRelation, sites, guard, facts);
    }

    PlanPiece with(KnownRowProperties newFacts) {
        return new PlanPiece(relation, sites, guard, newFacts);
    }

    PlanPiece unguarded() {
        return new PlanPiece(relation, sites, Literal.TRUE, facts);
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Source.Remote;
import io.intarsia.rewriter.localize.Domains;
import io.intarsia.rewriter.localize.Facts;
import java.util.ArrayList;
import java.util.List;

/**
 * Some of a relation's rows, and where they are computed.
 *
 * @param sites any one of them can compute it alone; empty if it is computed in the driver
 * @param guard as in {@link Remote}; it may always be weakened, since the relation keeps its own filters
 */
record Piece(Relation relation, List<String> sites, Expression guard, Facts facts) {
    static Piece inDriver(Relation relation, Facts facts) {
        return new Piece(relation, List.of(), Literal.TRUE, facts);
    }

    /** The union of pieces, at the sites that they all have; it is no site's piece if there are none. */
    static Piece union(List<Column> columns, List<Piece> pieces) {
        if (pieces.size() == 1) {
            return pieces.get(0);
        }
        return new Piece(
                new Union(columns, pieces.stream().map(Piece::relation).toList(), List.of()),
                commonSites(pieces),
                Expressions.or(pieces.stream().map(Piece::guard).toList()),
                commonFacts(pieces));
    }

    static List<String> commonSites(List<Piece> pieces) {
        List<String> sites = new ArrayList<>(pieces.get(0).sites);
        pieces.forEach(piece -> sites.retainAll(piece.sites));
        return sites;
    }

    static Facts commonFacts(List<Piece> pieces) {
        return pieces.isEmpty()
                ? Facts.NONE
                : Domains.reduce(pieces.stream().map(Piece::facts).toList(), Facts::or);
    }

    boolean isAtSite() {
        return !sites.isEmpty();
    }

    /** The rows as the driver gets them. */
    Relation fetched() {
        return isAtSite() ? new Remote(relation, sites, guard) : relation;
    }

    Piece with(Relation newRelation) {
        return new Piece(newRelation, sites, guard, facts);
    }

    Piece with(Facts newFacts) {
        return new Piece(relation, sites, guard, newFacts);
    }

    Piece unguarded() {
        return new Piece(relation, sites, Literal.TRUE, facts);
    }
}

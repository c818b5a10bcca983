package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.KnownRowProperties;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A relation as the union of pieces, each of which has at least these columns. Sorted rows are one piece. */
record DistributedRelation(List<Column> columns, List<PlanPiece> pieces) {
    /** Keeps the text and the parameters of one site query within what every site takes. */
    static final int LARGEST_UNION = 100;

    private static final int FEW_PIECES = 10;

    DistributedRelation {
        columns = List.copyOf(columns);
        pieces = List.copyOf(pieces);
    }

    static DistributedRelation of(PlanPiece piece) {
        return new DistributedRelation(piece.relation().columns(), List.of(piece));
    }

    static DistributedRelation inDriver(Relation relation) {
        return of(PlanPiece.inDriver(relation, KnownRowProperties.NONE));
    }

    DistributedRelation with(List<PlanPiece> newPieces) {
        return new DistributedRelation(columns, newPieces);
    }

    DistributedRelation narrowed(Collection<Column> wanted) {
        return new DistributedRelation(columns.stream().filter(wanted::contains).toList(), pieces);
    }

    /** Whether rows that agree in these columns are always in the same piece. */
    boolean keepsTogether(Collection<Column> keys) {
        return pieces.size() == 1
                || (!pieces.isEmpty()
                        && KnownRowProperties.separate(
                                pieces.stream().map(PlanPiece::facts).toList(), keys));
    }

    /** One query for each site, where it had several. Pieces that the arguments may prune stay apart. */
    DistributedRelation consolidated() {
        List<PlanPiece> result = new ArrayList<>();
        List<PlanPiece> certain = new ArrayList<>();
        pieces.forEach(piece -> (piece.isAtSite() && piece.guard().equals(Literal.TRUE) ? certain : result).add(piece));
        if (certain.size() < 2) {
            return this;
        }
        boolean together = !PlanPiece.commonSites(certain).isEmpty();
        Map<String, List<PlanPiece>> bySite = new LinkedHashMap<>();
        certain.forEach(
                piece -> bySite.computeIfAbsent(together ? "" : piece.sites().get(0), unused -> new ArrayList<>())
                        .add(piece));
        for (List<PlanPiece> group : bySite.values()) {
            for (int start = 0; start < group.size(); start += LARGEST_UNION) {
                result.add(
                        PlanPiece.union(columns, group.subList(start, Math.min(group.size(), start + LARGEST_UNION))));
            }
        }
        return with(result);
    }

    /** The pieces to which rows are sent. A few stay apart, which keeps their facts; many would each get a copy. */
    DistributedRelation asRecipients() {
        return pieces.size() > FEW_PIECES ? consolidated() : this;
    }

    /** All the rows, in the driver. */
    Relation gathered() {
        List<Relation> inputs =
                consolidated().pieces.stream().map(PlanPiece::fetched).toList();
        if (inputs.isEmpty()) {
            return new Values(columns, List.of());
        }
        return inputs.size() == 1 ? Relations.select(inputs.get(0), columns) : new Union(columns, inputs, List.of());
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Source.Values;
import io.intarsia.rewriter.localize.Facts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A relation as the union of pieces, each of which has at least these columns. Sorted rows are one piece. */
record Spread(List<Column> columns, List<Piece> pieces) {
    /** Keeps the text and the parameters of one site query within what every site takes. */
    static final int LARGEST_UNION = 100;

    private static final int FEW_PIECES = 10;

    Spread {
        columns = List.copyOf(columns);
        pieces = List.copyOf(pieces);
    }

    static Spread of(Piece piece) {
        return new Spread(piece.relation().columns(), List.of(piece));
    }

    static Spread inDriver(Relation relation) {
        return of(Piece.inDriver(relation, Facts.NONE));
    }

    Spread with(List<Piece> newPieces) {
        return new Spread(columns, newPieces);
    }

    Spread narrowed(Collection<Column> wanted) {
        return new Spread(columns.stream().filter(wanted::contains).toList(), pieces);
    }

    /** Whether rows that agree in these columns are always in the same piece. */
    boolean keepsTogether(Collection<Column> keys) {
        return pieces.size() == 1
                || (!pieces.isEmpty()
                        && Facts.separate(pieces.stream().map(Piece::facts).toList(), keys));
    }

    /** One query for each site, where it had several. Pieces that the arguments may prune stay apart. */
    Spread consolidated() {
        List<Piece> result = new ArrayList<>();
        List<Piece> certain = new ArrayList<>();
        pieces.forEach(piece -> (piece.isAtSite() && piece.guard().equals(Literal.TRUE) ? certain : result).add(piece));
        if (certain.size() < 2) {
            return this;
        }
        boolean together = !Piece.commonSites(certain).isEmpty();
        Map<String, List<Piece>> bySite = new LinkedHashMap<>();
        certain.forEach(
                piece -> bySite.computeIfAbsent(together ? "" : piece.sites().get(0), unused -> new ArrayList<>())
                        .add(piece));
        for (List<Piece> group : bySite.values()) {
            for (int start = 0; start < group.size(); start += LARGEST_UNION) {
                result.add(Piece.union(columns, group.subList(start, Math.min(group.size(), start + LARGEST_UNION))));
            }
        }
        return with(result);
    }

    /** The pieces to which rows are sent. A few stay apart, which keeps their facts; many would each get a copy. */
    Spread asRecipients() {
        return pieces.size() > FEW_PIECES ? consolidated() : this;
    }

    /** All the rows, in the driver. */
    Relation gathered() {
        List<Relation> inputs =
                consolidated().pieces.stream().map(Piece::fetched).toList();
        if (inputs.isEmpty()) {
            return new Values(columns, List.of());
        }
        return inputs.size() == 1 ? Relations.select(inputs.get(0), columns) : new Union(columns, inputs, List.of());
    }
}

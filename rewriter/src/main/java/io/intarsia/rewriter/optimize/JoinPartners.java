package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.rewriter.localize.PartitionMembership;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds, among the pieces of a join's right side, those in which a left row can have a partner. */
final class JoinPartners {
    private final List<PlanPiece> pieces;
    private final List<KnownRowProperties> aboutLeftKeys;
    private final Map<Column, Column> leftOfRight = new HashMap<>();
    private final Map<Column, Column> rightOfLeft = new HashMap<>();

    /** The pieces by their part of a division that they all belong to, which spares a search through all of them. */
    private final Map<Integer, List<Integer>> byPart = new HashMap<>();

    private final Optional<PartitionMembership> division;

    JoinPartners(List<PlanPiece> right, JoinKeys keys) {
        for (int index = 0; index < keys.left().size(); index++) {
            if (DomainAnalysis.uncast(keys.left().get(index)) instanceof Column leftKey
                    && DomainAnalysis.uncast(keys.right().get(index)) instanceof Column rightKey
                    && DomainAnalysis.alike(leftKey.type(), rightKey.type())) {
                leftOfRight.put(rightKey, leftKey);
                rightOfLeft.put(leftKey, rightKey);
            }
        }
        this.pieces = right;
        this.aboutLeftKeys =
                right.stream().map(piece -> piece.facts().renamed(leftOfRight)).toList();
        this.division = aboutLeftKeys.stream()
                .limit(1)
                .flatMap(facts -> facts.parts().stream())
                .filter(part -> aboutLeftKeys.stream()
                        .allMatch(facts -> facts.indexLike(part).isPresent()))
                .findFirst();
        division.ifPresent(part -> IntStream.range(0, right.size())
                .forEach(index -> byPart.computeIfAbsent(
                                aboutLeftKeys.get(index).indexLike(part).orElseThrow(), unused -> new ArrayList<>())
                        .add(index)));
    }

    List<PlanPiece> partnersOf(KnownRowProperties left) {
        KnownRowProperties aboutKeys = left.about(rightOfLeft.keySet());
        Stream<Integer> candidates = division.flatMap(aboutKeys::indexLike)
                .map(part -> byPart.getOrDefault(part, List.of()).stream())
                .orElseGet(() -> IntStream.range(0, pieces.size()).boxed());
        return candidates
                .filter(index -> !aboutKeys.contradicts(aboutLeftKeys.get(index)))
                .map(pieces::get)
                .toList();
    }

    /** The facts about the rows of an inner join, in which what holds for a key holds for its partner. */
    KnownRowProperties joined(KnownRowProperties left, KnownRowProperties right) {
        return left.and(right).and(left.renamed(rightOfLeft)).and(right.renamed(leftOfRight));
    }
}

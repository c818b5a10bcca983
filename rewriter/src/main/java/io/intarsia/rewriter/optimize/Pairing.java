package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.localize.Domains;
import io.intarsia.rewriter.localize.Facts;
import io.intarsia.rewriter.localize.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds, among the pieces of a join's right side, those in which a left row can have a partner. */
final class Pairing {
    private final List<Piece> pieces;
    private final List<Facts> aboutLeftKeys;
    private final Map<Column, Column> leftOfRight = new HashMap<>();
    private final Map<Column, Column> rightOfLeft = new HashMap<>();

    /** The pieces by their part of a division that they all belong to, which spares a search through all of them. */
    private final Map<Integer, List<Integer>> byPart = new HashMap<>();

    private final Optional<Part> division;

    Pairing(List<Piece> right, JoinKeys keys) {
        for (int index = 0; index < keys.left().size(); index++) {
            if (Domains.uncast(keys.left().get(index)) instanceof Column leftKey
                    && Domains.uncast(keys.right().get(index)) instanceof Column rightKey
                    && Domains.alike(leftKey.type(), rightKey.type())) {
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

    List<Piece> partnersOf(Facts left) {
        Facts aboutKeys = left.about(rightOfLeft.keySet());
        Stream<Integer> candidates = division.flatMap(aboutKeys::indexLike)
                .map(part -> byPart.getOrDefault(part, List.of()).stream())
                .orElseGet(() -> IntStream.range(0, pieces.size()).boxed());
        return candidates
                .filter(index -> !aboutKeys.contradicts(aboutLeftKeys.get(index)))
                .map(pieces::get)
                .toList();
    }

    /** The facts about the rows of an inner join, in which what holds for a key holds for its partner. */
    Facts joined(Facts left, Facts right) {
        return left.and(right).and(left.renamed(rightOfLeft)).and(right.renamed(leftOfRight));
    }
}

package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.rewriter.simplify.JoinRegion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Joins piece by piece at the sites where partners lie together, and hands the rest to {@link CrossSiteJoin}. */
final class JoinPlacer {
    /** The pairs of rows that a site without hash joins may compare when no index helps it. */
    private static final double LARGEST_NESTED_LOOP = 100_000;

    private final PlanningContext planning;
    private final OperatorPlacer placer;
    private final OperatorPushdown pusher;
    private final CrossSiteJoin crossSite;

    JoinPlacer(PlanningContext planning, OperatorPlacer placer, OperatorPushdown pusher) {
        this.planning = planning;
        this.placer = placer;
        this.pusher = pusher;
        this.crossSite = new CrossSiteJoin(planning, pusher);
    }

    DistributedRelation place(Join join, Set<Column> wanted, boolean shrinks) {
        if (join.isLateral()) {
            return pusher.whole(join)
                    .map(DistributedRelation::of)
                    .orElseGet(() -> DistributedRelation.inDriver(placer.subqueries()
                            .lateral(join, placer.place(join.left()).gathered())));
        }
        return join(lastJoin(join, wanted), shrinks).narrowed(wanted);
    }

    /** Places all but the topmost join of one that is not lateral. */
    PendingJoin lastJoin(Join join, Set<Column> wanted) {
        if (JoinRegion.starts(join)) {
            return new JoinOrder(planning, placer, this, JoinRegion.of(join), wanted).reduce();
        }
        return new PendingJoin(
                join.kind(), placer.place(join.left(), true), placer.place(join.right()), join.condition());
    }

    double crossSiteCost(PendingJoin join, RowEstimate left, RowEstimate right) {
        return crossSite.cost(join, left, right);
    }

    DistributedRelation join(PendingJoin written, boolean shrinks) {
        if (written.kind() == Join.Kind.FULL) {
            return full(written);
        }
        PendingJoin join = written.finestLeft();
        if (join.kind() == Join.Kind.INNER
                && !join.liesTogether()
                && join.swapped().liesTogether()) {
            join = join.swapped();
        }
        return new DistributedRelation(written.columns(), piecewise(join, shrinks));
    }

    private List<PlanPiece> piecewise(PendingJoin written, boolean shrinks) {
        PendingJoin join = isAllPairs(written)
                ? written.over(written.left().consolidated(), written.right().consolidated())
                : written;
        JoinPartners pairing = new JoinPartners(join.right().pieces(), join.keys());
        boolean alone = join.left().pieces().size() == 1;
        List<PlanPiece> result = new ArrayList<>();
        List<PlanPiece> apart = new ArrayList<>();
        Set<PlanPiece> theirPartners = Collections.newSetFromMap(new IdentityHashMap<>());
        boolean divisible = alone
                || join.right().pieces().stream().allMatch(piece -> SingleSiteLocalizer.isRepeatable(piece.relation()));
        for (PlanPiece piece : join.left().pieces()) {
            List<PlanPiece> partners = pairing.partnersOf(piece.facts());
            Optional<List<PlanPiece>> joined = partners.isEmpty()
                    ? Optional.of(withoutPartners(join, piece))
                    : divisible
                            ? together(join, piece, partners, pairing, alone).map(List::of)
                            : Optional.empty();
            joined.ifPresentOrElse(result::addAll, () -> {
                apart.add(piece);
                theirPartners.addAll(partners);
            });
        }
        if (!apart.isEmpty()) {
            DistributedRelation right = join.right()
                    .with(join.right().pieces().stream()
                            .filter(theirPartners::contains)
                            .toList());
            result.addAll(crossSite.join(join.over(join.left().with(apart), right), shrinks));
        }
        return result;
    }

    /** If the keys rule out no pair, joining site by site gives far fewer queries than fragment by fragment. */
    private static boolean isAllPairs(PendingJoin join) {
        List<PlanPiece> right = join.right().pieces();
        JoinPartners pairing = new JoinPartners(right, join.keys());
        return right.size() > 1
                && join.left().pieces().stream()
                        .limit(2)
                        .allMatch(piece -> pairing.partnersOf(piece.facts()).size() == right.size());
    }

    private List<PlanPiece> withoutPartners(PendingJoin join, PlanPiece piece) {
        if (join.kind() != Join.Kind.LEFT) {
            return join.kind() == Join.Kind.ANTI ? List.of(piece) : List.of();
        }
        Map<Column, Expression> padded = Relations.passing(join.left().columns());
        join.right().columns().forEach(column -> padded.put(column, new Literal(null, column.type())));
        return placer.project(join.left().with(List.of(piece)), padded).pieces();
    }

    private Optional<PlanPiece> together(
            PendingJoin join, PlanPiece left, List<PlanPiece> partners, JoinPartners pairing, boolean alone) {
        if (Collections.disjoint(left.sites(), PlanPiece.commonSites(partners))
                || (partners.size() > DistributedRelation.LARGEST_UNION)) {
            return Optional.empty();
        }
        PlanPiece right = PlanPiece.union(join.right().columns(), partners);
        Join joined = join.of(left.relation(), right.relation());
        List<String> sites = left.sites().stream()
                .filter(right.sites()::contains)
                .filter(site -> isQuickAt(site, joined))
                .toList();
        boolean matches = join.kind() == Join.Kind.INNER || join.kind() == Join.Kind.SEMI;
        Expression guard = matches
                ? Expressions.and(
                        new LinkedHashSet<>(Expressions.conjuncts(Expressions.and(left.guard(), right.guard()))))
                : left.guard();
        return pusher.push(
                new PlanPiece(
                        joined,
                        sites,
                        guard,
                        join.kind() == Join.Kind.INNER ? pairing.joined(left.facts(), right.facts()) : left.facts()),
                alone);
    }

    private boolean isQuickAt(String site, Join join) {
        if (planning.locations().dialect(site).has(Feature.HASH_JOIN)) {
            return true;
        }
        JoinKeys keys = JoinKeys.of(join);
        return isIndexed(join.right(), keys.right())
                || (join.kind() == Join.Kind.INNER && isIndexed(join.left(), keys.left()))
                || planning.estimator().of(join.left()).rows() * rowsScanned(join.right()) <= LARGEST_NESTED_LOOP;
    }

    private static boolean isIndexed(Relation relation, List<Expression> keys) {
        if (relation instanceof Scan scan) {
            Stream<List<TableColumn>> indexes = Stream.concat(
                    scan.table().keys().stream().map(UniqueKey::columns),
                    scan.table().indexes().stream().map(Table.Index::columns));
            return indexes.anyMatch(index -> !index.isEmpty()
                    && keys.stream()
                            .anyMatch(key -> key instanceof Column column
                                    && index.get(0).equals(scan.outputs().get(column))));
        }
        if (relation instanceof Project project) {
            return isIndexed(
                    project.input(),
                    keys.stream()
                            .map(key -> Expressions.substitute(key, project.outputs()))
                            .toList());
        }
        return (relation instanceof Filter || relation instanceof Join)
                && relation.inputs().stream().anyMatch(input -> isIndexed(input, keys));
    }

    private double rowsScanned(Relation relation) {
        return Math.max(
                planning.estimator().of(relation).rows(),
                relation.inputs().stream().mapToDouble(this::rowsScanned).sum());
    }

    private DistributedRelation full(PendingJoin join) {
        List<PlanPiece> sides = Stream.of(join.left(), join.right())
                .flatMap(side -> side.consolidated().pieces().stream())
                .toList();
        if (sides.size() == 2
                && !join.left().pieces().isEmpty()
                && !join.right().pieces().isEmpty()) {
            Optional<PlanPiece> pushed = pusher.push(
                    new PlanPiece(
                            join.of(sides.get(0).relation(), sides.get(1).relation()),
                            PlanPiece.commonSites(sides),
                            Literal.TRUE,
                            KnownRowProperties.NONE),
                    true);
            if (pushed.isPresent()) {
                return new DistributedRelation(join.columns(), List.of(pushed.get()));
            }
        }
        return new DistributedRelation(join.columns(), List.of(crossSite.fetchBoth(join)));
    }
}

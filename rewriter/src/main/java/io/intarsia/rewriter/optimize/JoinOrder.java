package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.simplify.EquivalenceClasses;
import io.intarsia.rewriter.simplify.JoinRegion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Orders the inner joins of a region greedily, which stays quick for any number of tables. Joins that the sites can do
 * without multiplying rows come first, the smallest result first; then the cheapest joins across sites.
 */
final class JoinOrder {
    /** How much a join at the sites may outgrow its larger side and still count as free. */
    private static final double GROWTH = 1.5;

    private final PlanningContext planning;
    private final JoinPlacer joins;
    private final Set<Column> wanted;
    private final List<Set<Column>> classes;
    private final Map<Expression, Set<Column>> unapplied = new LinkedHashMap<>();
    private final List<Node> nodes = new ArrayList<>();

    /** Some of the inputs, joined. */
    private final class Node {
        final DistributedRelation spread;
        final Set<Column> columns;
        final Map<Node, Step> steps = new HashMap<>();
        private @Nullable RowEstimate estimate;

        Node(DistributedRelation spread) {
            this.spread = spread;
            this.columns = new HashSet<>(spread.columns());
        }

        RowEstimate estimate() {
            if (estimate == null) {
                estimate = planning.estimator().of(spread);
            }
            return estimate;
        }
    }

    /** A possible next join. A lower rank always comes first. */
    private record Step(Node left, Node right, int rank, double cost) {}

    JoinOrder(
            PlanningContext planning, OperatorPlacer placer, JoinPlacer joins, JoinRegion region, Set<Column> wanted) {
        this.planning = planning;
        this.joins = joins;
        this.wanted = wanted;
        this.classes = new EquivalenceClasses(region.conjuncts()).classes();
        region.conjuncts().stream()
                .filter(conjunct -> !EquivalenceClasses.joinsColumns(conjunct))
                .forEach(conjunct -> unapplied.put(conjunct, Expressions.columns(conjunct)));
        for (Relation input : region.inputs()) {
            DistributedRelation placed = placer.place(input, true);
            nodes.add(new Node(placer.filter(placed, equalitiesWithin(placed.columns()))));
        }
    }

    private Expression equalitiesWithin(List<Column> columns) {
        List<Expression> equalities = new ArrayList<>();
        for (Set<Column> equal : classes) {
            List<Column> members = equal.stream().filter(columns::contains).toList();
            members.stream().skip(1).forEach(member -> equalities.add(Expressions.equal(members.get(0), member)));
        }
        return Expressions.and(equalities);
    }

    /** Joins until two nodes are left. */
    PendingJoin reduce() {
        while (nodes.size() > 2) {
            Step best = bestStep();
            PendingJoin join = pending(best.left(), best.right());
            unapplied.keySet().removeAll(Set.copyOf(Expressions.conjuncts(join.condition())));
            int position = nodes.indexOf(best.left());
            nodes.removeAll(List.of(best.left(), best.right()));
            nodes.replaceAll(other -> filteredBy(best.left(), filteredBy(best.right(), other)));
            nodes.add(position, new Node(joins.join(join, true).narrowed(stillNeeded())));
        }
        return pending(nodes.get(0), nodes.get(1));
    }

    /**
     * A small replicated table that is about to be joined is also at the sites of the other inputs, where it can discard
     * rows before they cross sites: customers, say, by the nations that were chosen for suppliers.
     */
    private Node filteredBy(Node filter, Node other) {
        if (filter.spread.pieces().size() != 1 || !filter.spread.pieces().get(0).isAtSite()) {
            return other;
        }
        PendingJoin semi = new PendingJoin(
                Join.Kind.SEMI, other.spread, filter.spread, Expressions.and(equalities(other, filter)));
        boolean pays = !semi.keys().isEmpty()
                && filter.estimate().rows() < other.estimate().rows()
                && other.estimate().joinedRows(Join.Kind.SEMI, filter.estimate(), semi.keys())
                        < other.estimate().rows() / 2
                && semi.liesTogether()
                && SingleSiteLocalizer.isRepeatable(
                        filter.spread.pieces().get(0).relation())
                && nodes.stream()
                        .filter(node -> !node.equals(other))
                        .map(node -> pending(other, node))
                        .anyMatch(join ->
                                !join.keys().isEmpty() && !join.finestLeft().liesTogether());
        return pays ? new Node(joins.join(semi, true)) : other;
    }

    private Step bestStep() {
        List<Step> steps = new ArrayList<>();
        for (int second = 1; second < nodes.size(); second++) {
            Node right = nodes.get(second);
            for (Node left : nodes.subList(0, second)) {
                steps.add(left.steps.computeIfAbsent(right, unused -> step(left, right)));
            }
        }
        return Collections.min(steps, Comparator.comparingInt(Step::rank).thenComparingDouble(Step::cost));
    }

    private Step step(Node left, Node right) {
        PendingJoin join = pending(left, right);
        JoinKeys keys = join.keys();
        double rows = left.estimate().joinedRows(Join.Kind.INNER, right.estimate(), keys);
        if (keys.isEmpty()) {
            return new Step(left, right, join.condition().equals(Literal.TRUE) ? 3 : 2, rows);
        }
        double result = rows * CostModel.perRow(join.columns());
        if (!join.finestLeft().liesTogether()) {
            return new Step(left, right, 1, result + joins.crossSiteCost(join, left.estimate(), right.estimate()));
        }
        return new Step(
                left,
                right,
                rows
                                <= GROWTH
                                        * Math.max(
                                                left.estimate().rows(),
                                                right.estimate().rows())
                        ? 0
                        : 1,
                result);
    }

    /** One equality for each class that has a column on both sides. */
    private List<Expression> equalities(Node left, Node right) {
        List<Expression> conjuncts = new ArrayList<>();
        for (Set<Column> equal : classes) {
            Optional<Column> leftKey =
                    equal.stream().filter(left.columns::contains).findFirst();
            leftKey.flatMap(key ->
                            equal.stream().filter(right.columns::contains).findFirst())
                    .ifPresent(rightKey -> conjuncts.add(Expressions.equal(leftKey.orElseThrow(), rightKey)));
        }
        return conjuncts;
    }

    private PendingJoin pending(Node left, Node right) {
        List<Expression> conjuncts = equalities(left, right);
        unapplied.forEach((conjunct, read) -> {
            if (read.stream().allMatch(column -> left.columns.contains(column) || right.columns.contains(column))) {
                conjuncts.add(conjunct);
            }
        });
        return new PendingJoin(Join.Kind.INNER, left.spread, right.spread, Expressions.and(conjuncts));
    }

    /** The columns that the result, a conjunct, or a join with one of the other nodes will read. */
    private Set<Column> stillNeeded() {
        Set<Column> needed = new HashSet<>(wanted);
        unapplied.values().forEach(needed::addAll);
        classes.stream()
                .filter(equal -> nodes.stream().anyMatch(node -> !Collections.disjoint(node.columns, equal)))
                .forEach(needed::addAll);
        return needed;
    }
}

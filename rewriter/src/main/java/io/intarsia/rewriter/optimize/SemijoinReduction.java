package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.Remote;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.localize.KnownRowProperties;
import io.intarsia.rewriter.localize.ParameterGuards;
import io.intarsia.rewriter.simplify.PredicateLogic;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The semijoin: has sites leave out the rows whose keys do not occur in some rows of the driver's. The filter only ever
 * saves work. Whoever asks for it still joins on the keys, so it may be applied in part or, past its limit, not at all.
 */
final class SemijoinReduction {
    /** Filtered keys are offered even when there seem to be this many times too many, in case the estimate is wrong. */
    private static final double BENEFIT_OF_DOUBT = 20;

    private final PlanningContext planning;

    SemijoinReduction(PlanningContext planning) {
        this.planning = planning;
    }

    static boolean isOne(Expression conjunct) {
        return conjunct instanceof AnyRow any && any.query() instanceof Shipment;
    }

    /** The cost of sending one row of these values to each piece that could hold its keys. */
    double sending(DistributedRelation target, List<Expression> targetKeys, List<? extends Expression> values) {
        boolean routed = target.pieces().stream()
                .allMatch(piece -> targetKeys.stream()
                        .map(DomainAnalysis::uncast)
                        .anyMatch(piece.facts().domain().sets()::containsKey));
        long sites = target.pieces().stream().map(PlanPiece::sites).distinct().count();
        return CostModel.perRow(values) * (routed ? 1 : (double) Math.max(1, sites));
    }

    /** The rows whose keys, on the left of the equalities, the piece can hold on the right. */
    Relation within(PlanPiece piece, Relation rows, JoinKeys keys) {
        List<Expression> tests = new ArrayList<>();
        for (int index = 0; index < keys.left().size(); index++) {
            if (!PredicateLogic.canFail(keys.left().get(index))) {
                tests.add(ParameterGuards.admits(
                        piece.facts().domain(),
                        keys.right().get(index),
                        keys.left().get(index),
                        planning.schema().collation()));
            }
        }
        return Relations.filter(rows, Expressions.and(tests));
    }

    /** The target, filtered on the right keys by the source's left keys; empty if that could not pay. */
    Optional<DistributedRelation> apply(DistributedRelation target, Relation source, JoinKeys all) {
        JoinKeys keys = usable(all);
        if (keys.isEmpty() || !planning.sendsRows()) {
            return Optional.empty();
        }
        RowEstimate estimate = planning.estimator().of(target);
        double fetching = estimate.rows() * CostModel.perRow(target.columns());
        double breakEven = (fetching - planning.costs().roundTrip(target))
                / (sending(target, keys.right(), keys.left()) + fetching / estimate.keySpace(keys.right()));
        RowEstimate offered = planning.estimator().of(source);
        boolean wholeTable =
                offered.rows() == offered.valuesOf(keys.left().get(0)).tableRows();
        if (breakEven < 1 || offered.groups(keys.left()) > (wholeTable ? 1 : BENEFIT_OF_DOUBT) * breakEven) {
            return Optional.empty();
        }
        Map<Column, Expression> values = new LinkedHashMap<>();
        keys.left().forEach(key -> values.put(new Column("key", key.type()), key));
        Relation distinct = planning.shared().share(Relations.distinct(new Project(source, values), values.keySet()));
        JoinKeys sent = new JoinKeys(List.copyOf(values.keySet()), keys.right(), Literal.TRUE);
        List<PlanPiece> result = new ArrayList<>();
        boolean applied = false;
        for (PlanPiece piece : target.asRecipients().pieces()) {
            Optional<PlanPiece> filtered =
                    filter(piece, keys.right(), new Shipment(within(piece, distinct, sent), (long) breakEven));
            applied |= filtered.isPresent();
            result.add(filtered.orElse(piece));
        }
        return applied ? Optional.of(target.with(result)) : Optional.empty();
    }

    private static JoinKeys usable(JoinKeys keys) {
        List<Integer> safe = IntStream.range(0, keys.left().size())
                .filter(index -> !PredicateLogic.canFail(keys.left().get(index))
                        && !PredicateLogic.canFail(keys.right().get(index))
                        && Types.isComparable(keys.left().get(index).type()))
                .boxed()
                .toList();
        return new JoinKeys(
                safe.stream().map(keys.left()::get).toList(),
                safe.stream().map(keys.right()::get).toList(),
                Literal.TRUE);
    }

    private Optional<PlanPiece> filter(PlanPiece piece, List<Expression> keys, Shipment values) {
        if (!piece.isAtSite()) {
            return below(
                            piece.relation(),
                            keys,
                            (relation, keysBelow) -> relation instanceof Remote remote
                                    ? filter(
                                                    new PlanPiece(
                                                            remote.query(),
                                                            remote.sites(),
                                                            remote.guard(),
                                                            KnownRowProperties.NONE),
                                                    keysBelow,
                                                    values)
                                            .map(PlanPiece::fetched)
                                    : Optional.empty())
                    .map(piece::with);
        }
        long limit = Math.min(
                values.limit(),
                piece.sites().stream()
                        .mapToLong(site -> planning.locations().dialect(site).arrayLimit())
                        .min()
                        .orElseThrow());
        // A site that cannot take rows of keys can still take the values of the first.
        List<Column> first = values.columns().subList(0, 1);
        return atSite(piece, keys, new Shipment(values.rows(), limit))
                .or(() -> keys.size() == 1
                        ? Optional.empty()
                        : atSite(
                                piece,
                                keys.subList(0, 1),
                                new Shipment(Relations.distinct(values.rows(), first), limit)));
    }

    private Optional<PlanPiece> atSite(PlanPiece piece, List<Expression> keys, Shipment values) {
        return below(
                        piece.relation(),
                        keys,
                        (relation, keysBelow) -> Optional.of(
                                new Filter(relation, new AnyRow(ComparisonOperator.EQUAL, keysBelow, values))))
                .flatMap(filtered -> planning.runnable(piece.with(filtered)));
    }

    /** Follows the keys down through the operators that only hand them on, and filters where they end. */
    private static Optional<Relation> below(
            Relation relation,
            List<Expression> keys,
            BiFunction<Relation, List<Expression>, Optional<Relation>> filter) {
        List<Expression> keysBelow = relation instanceof Project project
                ? keys.stream()
                        .map(key -> Expressions.substitute(key, project.outputs()))
                        .toList()
                : keys;
        Set<Column> read = keysBelow.stream()
                .flatMap(key -> Expressions.columns(key).stream())
                .collect(Collectors.toSet());
        if (read.isEmpty() || keysBelow.stream().anyMatch(PredicateLogic::canFail)) {
            return filter.apply(relation, keys);
        }
        IdentityHashMap<Relation, Relation> filtered = new IdentityHashMap<>();
        for (Relation input : inputsThatHandOn(relation, read)) {
            if (input.columns().containsAll(read)) {
                below(input, keysBelow, filter).ifPresent(result -> filtered.put(input, result));
            }
        }
        return filtered.isEmpty()
                ? filter.apply(relation, keys)
                : Optional.of(relation.mapInputs(input -> filtered.getOrDefault(input, input)));
    }

    private static List<Relation> inputsThatHandOn(Relation relation, Set<Column> keys) {
        if (relation instanceof Join join) {
            return join.kind() == Join.Kind.INNER
                    ? join.inputs()
                    : join.kind() == Join.Kind.FULL ? List.of() : List.of(join.left());
        }
        boolean handsOn = relation instanceof Filter
                || relation instanceof Project
                || relation instanceof Sort
                || relation instanceof Union
                || (relation instanceof Aggregate aggregate && aggregate.keys().containsAll(keys))
                || (relation instanceof Window window && window.partition().containsAll(keys));
        return handsOn ? relation.inputs() : List.of();
    }
}

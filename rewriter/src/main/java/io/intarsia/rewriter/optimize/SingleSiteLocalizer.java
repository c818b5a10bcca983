package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.KnownRowProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Localizes a whole query for one site: each table becomes the union of those fragments that it needs. */
final class SingleSiteLocalizer {
    /** Bounds the work on a statement with a subquery over very many fragments. */
    private static final int MOST_FRAGMENTS = 20_000;

    private final PlanningContext planning;
    private int fragmentsSeen;

    /**
     * A localized query.
     *
     * @param sites those that hold all of its fragments; absent if it reads none
     */
    record Inlined(Relation relation, Optional<List<String>> sites) {}

    SingleSiteLocalizer(PlanningContext planning) {
        this.planning = planning;
    }

    /** Whether two sites that hold the same rows give the same answer. */
    static boolean isRepeatable(Relation query) {
        return !Relations.isVolatile(query)
                && !Relations.anyNode(
                        query,
                        node -> node instanceof Limit
                                || node instanceof Window
                                || (node instanceof Aggregate aggregate
                                        && !aggregate.calls().values().stream()
                                                .allMatch(AggregateSplit::ignoresOrder)));
    }

    /** The facts are those of the rows from which the query takes its outer columns. */
    Optional<Inlined> inline(Relation query, KnownRowProperties outer) {
        if (fragmentsSeen > MOST_FRAGMENTS
                || Relations.anyNode(query, node -> node instanceof Lock || node instanceof Shipment)) {
            return Optional.empty();
        }
        List<PlanPiece> read = new ArrayList<>();
        Relation localized = localize(query, Relations.outerColumns(query), outer, read);
        if (read.isEmpty()) {
            return Optional.of(new Inlined(localized, Optional.empty()));
        }
        return Optional.of(PlanPiece.commonSites(read))
                .filter(sites -> !sites.isEmpty())
                .map(sites -> new Inlined(localized, Optional.of(sites)));
    }

    private Relation localize(
            Relation relation, Set<Column> outerColumns, KnownRowProperties outer, List<PlanPiece> read) {
        UnaryOperator<Relation> nested = input -> localize(input, outerColumns, outer, read);
        UnaryOperator<Expression> inExpression = expression -> Expressions.mapQueries(expression, nested);
        Expression condition = relation instanceof Filter filter ? filter.condition() : Literal.TRUE;
        if (!((relation instanceof Filter filter ? filter.input() : relation) instanceof Scan scan)) {
            return relation.map(nested, inExpression);
        }
        List<PlanPiece> fragments = planning.fragmentsOf(scan, condition);
        fragmentsSeen += fragments.size();
        JoinKeys keys = JoinKeys.of(condition, outerColumns, scan.outputs().keySet());
        List<PlanPiece> needed = new JoinPartners(fragments, keys).partnersOf(outer);
        read.addAll(needed);
        if (needed.isEmpty()) {
            return new Values(scan.columns(), List.of());
        }
        // The filter stays above the union, because not every site lets a derived table read outer columns.
        return Relations.filter(PlanPiece.union(scan.columns(), needed).relation(), inExpression.apply(condition));
    }
}

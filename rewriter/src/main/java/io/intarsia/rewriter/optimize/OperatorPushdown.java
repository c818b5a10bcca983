package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Case;
import io.intarsia.rewriter.algebra.Expression.Coalesce;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.localize.KnownRowProperties;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Puts one operator at the sites of its input, together with the subqueries in its expressions. */
final class OperatorPushdown {
    private final PlanningContext planning;
    private final SubqueryPlanner subqueries;
    private final SingleSiteLocalizer inliner;

    OperatorPushdown(PlanningContext planning, SubqueryPlanner subqueries) {
        this.planning = planning;
        this.subqueries = subqueries;
        this.inliner = new SingleSiteLocalizer(planning);
    }

    /** A relation that one site can answer as it stands. */
    Optional<PlanPiece> whole(Relation relation) {
        return inliner.inline(relation, KnownRowProperties.NONE)
                .flatMap(inlined -> planning.runnable(new PlanPiece(
                        inlined.relation(),
                        inlined.sites().orElse(planning.locations().ofTableless()),
                        Literal.TRUE,
                        KnownRowProperties.NONE)));
    }

    /** Applies an operator that distributes over the union of the pieces, each time at the site if it can. */
    List<PlanPiece> distribute(DistributedRelation input, UnaryOperator<Relation> operator) {
        List<PlanPiece> result = new ArrayList<>();
        List<PlanPiece> nesting = new ArrayList<>();
        for (PlanPiece piece : input.pieces()) {
            Relation applied = operator.apply(piece.relation());
            Optional<PlanPiece> pushed =
                    push(piece.with(applied), input.pieces().size() == 1);
            if (pushed.isPresent()) {
                result.add(pushed.get());
            } else if (applied.expressions().stream().anyMatch(Expressions::hasQuery)) {
                nesting.add(piece);
            } else {
                result.add(PlanPiece.inDriver(operator.apply(piece.fetched()), piece.facts()));
            }
        }
        if (!nesting.isEmpty()) {
            result.add(PlanPiece.inDriver(
                    inDriver(operator.apply(input.with(nesting).gathered())), PlanPiece.commonFacts(nesting)));
        }
        return result;
    }

    /** An operator whose inputs are plans for the driver already. */
    Relation inDriver(Relation operator) {
        return subqueries.inDriver(operator);
    }

    /**
     * A piece whose topmost operator is new, at the sites that can run it.
     *
     * @param alone whether no other piece gets the same operator
     */
    Optional<PlanPiece> push(PlanPiece piece, boolean alone) {
        if (!piece.isAtSite() || piece.relation().expressions().stream().noneMatch(Expressions::hasQuery)) {
            return planning.runnable(piece);
        }
        return new Nesting(piece, alone, true).attempt().or(() -> new Nesting(piece, alone, false).attempt());
    }

    /** One attempt to settle an operator's subqueries: each goes to the site whole, or its value is sent there. */
    private final class Nesting {
        private final PlanPiece piece;
        private final boolean alone;
        private final boolean inlines;
        private final List<String> sites;

        Nesting(PlanPiece piece, boolean alone, boolean inlines) {
            this.piece = piece;
            this.alone = alone;
            this.inlines = inlines;
            this.sites = new ArrayList<>(piece.sites());
        }

        Optional<PlanPiece> attempt() {
            Relation settled = piece.relation()
                    .mapExpressions(expression -> settle(expression, !(piece.relation() instanceof Filter)));
            return planning.runnable(new PlanPiece(settled, sites, piece.guard(), piece.facts()));
        }

        private Expression settle(Expression expression, boolean conditional) {
            Expression result = expression.map(operand -> settle(
                    operand,
                    conditional
                            || expression instanceof Case
                            || expression instanceof Coalesce
                            || expression instanceof Or));
            if (!(expression instanceof NestedQuery)
                    || !(result instanceof NestedQuery nested)
                    || nested.query() instanceof Shipment
                    || sites.isEmpty()) {
                return result;
            }
            Relation query = nested.query();
            boolean correlated = !Relations.outerColumns(query).isEmpty();
            if (correlated || (inlines && (alone || SingleSiteLocalizer.isRepeatable(query)))) {
                Optional<SingleSiteLocalizer.Inlined> inlined = inliner.inline(query, piece.facts())
                        .filter(found -> !Collections.disjoint(found.sites().orElse(sites), sites));
                if (inlined.isPresent()) {
                    inlined.get().sites().ifPresent(sites::retainAll);
                    return nested.withQuery(inlined.get().relation());
                }
            }
            // A value is computed before the site is asked, so a subquery that PostgreSQL might never reach must not be
            // able to fail for having two rows.
            if (!correlated
                    && nested instanceof Subquery subquery
                    && (!conditional
                            || subquery.use() != Subquery.Use.SCALAR
                            || RowLimits.hasOneRowAtMost(query, Set.of()))) {
                return nested.withQuery(new Shipment(subqueries.uncorrelated(nested), Long.MAX_VALUE));
            }
            sites.clear();
            return result;
        }
    }
}

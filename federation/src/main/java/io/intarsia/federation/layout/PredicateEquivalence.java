package io.intarsia.federation.layout;

import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.localize.ValueDomain;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;

/**
 * Proves that two predicates select the same rows of a table, by showing that no row satisfies one and not the other. The
 * ranges by which fragments are pruned decide that, once each OR has been split into its cases.
 */
final class PredicateEquivalence {
    private static final int MOST_CASES = 2000;

    /** That a condition has a truth value, or if {@code orNull}, that value or null. */
    private record Claim(Expression condition, boolean truth, boolean orNull) {
        Expression expression() {
            Expression wanted = truth ? condition : new Condition.Not(condition);
            return orNull ? new Expression.Coalesce(List.of(wanted, Expression.Literal.TRUE), SqlType.BOOLEAN) : wanted;
        }

        List<Claim> parts() {
            return condition.operands().stream()
                    .map(operand -> new Claim(operand, truth, orNull))
                    .toList();
        }
    }

    private final DomainAnalysis domains;
    private int cases;

    private PredicateEquivalence(Collation collation) {
        this.domains = new DomainAnalysis(collation);
    }

    /** False also where it is true but cannot be proved. */
    static boolean holds(Expression first, Expression second, Table table, Collation collation) {
        if (first.equals(second)) {
            return true;
        }
        PredicateEquivalence proof = new PredicateEquivalence(collation);
        ValueDomain rows = proof.domains.whereTrue(Expressions.and(table.columns().stream()
                .filter(column -> !column.nullable())
                .map(column -> new Condition.Not(new Condition.IsNull(column.value())))
                .toList()));
        return proof.refutes(rows, List.of(new Claim(first, true, false), new Claim(second, false, true)))
                && proof.refutes(rows, List.of(new Claim(second, true, false), new Claim(first, false, true)));
    }

    private boolean refutes(ValueDomain known, List<Claim> claims) {
        if (++cases > MOST_CASES) {
            return false;
        }
        ValueDomain rows = known;
        List<Claim> alternatives = new ArrayList<>();
        for (Claim claim : claims) {
            rows = rows.intersect(domains.whereTrue(claim.expression()));
            addAlternatives(claim, alternatives);
        }
        if (rows.impossible() || alternatives.isEmpty()) {
            return rows.impossible();
        }
        for (Claim alternative : alternatives.get(0).parts()) {
            List<Claim> rest = new ArrayList<>(alternatives);
            rest.set(0, alternative);
            if (!refutes(rows, rest)) {
                return false;
            }
        }
        return true;
    }

    /** Adds the parts of a claim that hold if any one of their own parts does. */
    private static void addAlternatives(Claim claim, List<Claim> alternatives) {
        Expression condition = claim.condition();
        if (condition instanceof Condition.Not not) {
            addAlternatives(new Claim(not.operand(), !claim.truth(), claim.orNull()), alternatives);
        } else if (condition instanceof Expression.Coalesce coalesce
                && coalesce.operands().size() == 2
                && coalesce.operands().get(1) instanceof Expression.Literal literal
                && literal.value() instanceof Boolean ifNull) {
            addAlternatives(
                    new Claim(coalesce.operands().get(0), claim.truth(), ifNull == claim.truth()), alternatives);
        } else if (condition instanceof Condition.And || condition instanceof Condition.Or) {
            if ((condition instanceof Condition.And) == claim.truth()) {
                claim.parts().forEach(part -> addAlternatives(part, alternatives));
            } else {
                alternatives.add(claim);
            }
        }
    }
}

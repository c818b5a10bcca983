package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.localize.DomainAnalysis;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Classes of columns that some conjuncts make equal. */
public final class EquivalenceClasses {
    private final Map<Column, Set<Column>> classes = new LinkedHashMap<>();

    public EquivalenceClasses(Collection<Expression> conjuncts) {
        for (Expression conjunct : conjuncts) {
            if (joinsColumns(conjunct)) {
                Set<Column> merged = new LinkedHashSet<>();
                conjunct.operands().forEach(operand -> merged.addAll(classOf((Column) operand)));
                merged.forEach(column -> classes.put(column, merged));
            }
        }
    }

    /** Whether the conjunct equates two different columns. */
    public static boolean joinsColumns(Expression conjunct) {
        return conjunct instanceof Comparison comparison
                && comparison.relationship() == ComparisonOperator.EQUAL
                && comparison.left() instanceof Column left
                && comparison.right() instanceof Column right
                && !left.equals(right)
                && left.nondeterministicCollation().isEmpty()
                && right.nondeterministicCollation().isEmpty()
                && DomainAnalysis.alike(left.type(), right.type());
    }

    public Set<Column> classOf(Column column) {
        return classes.getOrDefault(column, Set.of(column));
    }

    public List<Set<Column>> classes() {
        return classes.values().stream().distinct().toList();
    }

    /** A test of one of the local columns against constants, repeated for each local column that equals it. */
    List<Expression> transfer(Expression conjunct, Set<Column> local) {
        List<Column> tested =
                Expressions.columns(conjunct).stream().filter(local::contains).toList();
        if (tested.size() != 1 || !comparesOnly(conjunct, tested.get(0))) {
            return List.of();
        }
        return classOf(tested.get(0)).stream()
                .filter(other -> local.contains(other) && !other.equals(tested.get(0)))
                .map(other -> Expressions.substitute(conjunct, Map.of(tested.get(0), other)))
                .toList();
    }

    /** Equal values compare alike, but a function could tell them apart. */
    private static boolean comparesOnly(Expression condition, Column column) {
        if (condition instanceof And || condition instanceof Or || condition instanceof Not) {
            return condition.operands().stream().allMatch(operand -> comparesOnly(operand, column));
        }
        return condition instanceof Condition
                && !Expressions.hasQuery(condition)
                && condition.operands().stream()
                        .allMatch(operand -> DomainAnalysis.uncast(operand).equals(column)
                                || !Expressions.columns(operand).contains(column));
    }
}

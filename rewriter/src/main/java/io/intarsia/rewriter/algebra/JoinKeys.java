package io.intarsia.rewriter.algebra;

import io.intarsia.rewriter.algebra.Condition.Comparison;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A join condition, split into equalities between the two sides and the rest.
 *
 * @param left expressions over the left side, each equal to its partner in {@code right}
 */
public record JoinKeys(List<Expression> left, List<Expression> right, Expression residual) {
    public static JoinKeys of(Join join) {
        return of(
                join.condition(),
                new HashSet<>(join.left().columns()),
                new HashSet<>(join.right().columns()));
    }

    public static JoinKeys of(Expression condition, Set<Column> leftColumns, Set<Column> rightColumns) {
        List<Expression> left = new ArrayList<>();
        List<Expression> right = new ArrayList<>();
        List<Expression> residual = new ArrayList<>();
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            if (conjunct instanceof Comparison written && written.relationship() == ComparisonOperator.EQUAL) {
                Comparison equality = isOver(written.left(), leftColumns) ? written : written.mirrored();
                if (isOver(equality.left(), leftColumns) && isOver(equality.right(), rightColumns)) {
                    left.add(equality.left());
                    right.add(equality.right());
                    continue;
                }
            }
            residual.add(conjunct);
        }
        return new JoinKeys(List.copyOf(left), List.copyOf(right), Expressions.and(residual));
    }

    private static boolean isOver(Expression expression, Set<Column> side) {
        Set<Column> columns = Expressions.columns(expression);
        return !columns.isEmpty()
                && side.containsAll(columns)
                && !Expressions.hasQuery(expression)
                && !Expressions.isVolatile(expression);
    }

    public boolean isEmpty() {
        return left.isEmpty();
    }

    public JoinKeys swapped() {
        return new JoinKeys(/* left= */ right, /* right= */ left, residual);
    }
}

package io.intarsia.rewriter.algebra;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A join. It is lateral when the right side takes columns from the left; a RIGHT join is a LEFT join with its sides
 * swapped. The driver hashes on the condition's equalities between the two sides, if it has any.
 *
 * @param build the side that the planner expects to be smaller, which the driver reads first
 */
public record Join(Kind kind, Relation left, Relation right, Expression condition, Side build) implements Relation {
    /** SEMI and ANTI give the left rows with, and without, a match. */
    public enum Kind {
        INNER,
        LEFT,
        FULL,
        SEMI,
        ANTI;

        public boolean keepsRightColumns() {
            return this != SEMI && this != ANTI;
        }
    }

    /** An input of a join. */
    public enum Side {
        LEFT,
        RIGHT
    }

    public Join(Kind kind, Relation left, Relation right, Expression condition) {
        this(kind, left, right, condition, Side.RIGHT);
    }

    public boolean isLateral() {
        Set<Column> outer = Relations.outerColumns(right);
        return !outer.isEmpty() && left.columns().stream().anyMatch(outer::contains);
    }

    @Override
    public List<Column> columns() {
        return kind.keepsRightColumns() ? Relations.concat(left.columns(), right.columns()) : left.columns();
    }

    @Override
    public List<Relation> inputs() {
        return List.of(left, right);
    }

    @Override
    public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
        return new Join(kind, inputs.apply(left), inputs.apply(right), expressions.apply(condition), build);
    }
}

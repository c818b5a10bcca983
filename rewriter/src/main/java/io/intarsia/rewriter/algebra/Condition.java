package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The expressions of three-valued logic, which the planner reasons about. Compared operands have one type. */
public sealed interface Condition extends Expression {
    @Override
    default SqlType type() {
        return SqlType.BOOLEAN;
    }

    /** {@code left = right}, and the like. */
    record Comparison(ComparisonOperator relationship, Expression left, Expression right) implements Condition {
        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Comparison(relationship, replacement.apply(left), replacement.apply(right));
        }

        public Comparison mirrored() {
            return new Comparison(relationship.mirrored(), /* left= */ right, /* right= */ left);
        }
    }

    /** Built by {@link Expressions#and}. */
    record And(List<Expression> operands) implements Condition {
        public And {
            operands = List.copyOf(operands);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return Expressions.and(operands.stream().map(replacement).toList());
        }
    }

    /** Built by {@link Expressions#or}. */
    record Or(List<Expression> operands) implements Condition {
        public Or {
            operands = List.copyOf(operands);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return Expressions.or(operands.stream().map(replacement).toList());
        }
    }

    /** Negation, which leaves null as null. */
    record Not(Expression operand) implements Condition {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Not(replacement.apply(operand));
        }
    }

    /** {@code operand IS NULL}. */
    record IsNull(Expression operand) implements Condition {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new IsNull(replacement.apply(operand));
        }
    }

    /** {@code operand IN (candidates)}. */
    record InList(Expression operand, List<Expression> candidates) implements Condition {
        public InList {
            candidates = List.copyOf(candidates);
        }

        @Override
        public List<Expression> operands() {
            return Stream.concat(Stream.of(operand), candidates.stream()).toList();
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new InList(
                    replacement.apply(operand),
                    candidates.stream().map(replacement).toList());
        }
    }

    /** {@code operand = ANY (array)}, and the like. */
    record AnyElement(ComparisonOperator relationship, Expression operand, Expression array) implements Condition {
        @Override
        public List<Expression> operands() {
            return List.of(operand, array);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new AnyElement(relationship, replacement.apply(operand), replacement.apply(array));
        }
    }

    /** {@code (operands) = ANY (query)}, with a column of the query for each operand. Only EQUAL takes several. */
    record AnyRow(ComparisonOperator relationship, List<Expression> operands, Relation query)
            implements Condition, NestedQuery {
        public AnyRow {
            operands = List.copyOf(operands);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new AnyRow(relationship, operands.stream().map(replacement).toList(), query);
        }

        @Override
        public Expression withQuery(Relation replacement) {
            return new AnyRow(relationship, operands, replacement);
        }
    }
}

package io.intarsia.rewriter.algebra;

import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A typed scalar expression. Every conversion is an explicit {@link Cast}, with two exceptions that need none because
 * their values are alike: a narrower integer may stand for a wider one, and varchar for text.
 *
 * <p>The set of nodes is small. BETWEEN and row comparisons become comparisons, {@code x IS TRUE} becomes
 * {@code coalesce(x, false)}, {@code ALL} becomes a negated {@code ANY}, and LIKE, NULLIF, GREATEST, array
 * constructors and subscripts are {@link Call}s.
 */
public sealed interface Expression
        permits Column,
                Expression.Literal,
                Expression.Parameter,
                Expression.Call,
                Expression.Cast,
                Expression.Case,
                Expression.Coalesce,
                Expression.Subquery,
                Condition {
    SqlType type();

    default List<Expression> operands() {
        return List.of();
    }

    /** This node with each operand replaced. A nested query is not an operand. */
    default Expression map(UnaryOperator<Expression> replacement) {
        return this;
    }

    /** A constant. */
    record Literal(@Nullable Object value, SqlType type) implements Expression {
        public static final Literal TRUE = new Literal(true, SqlType.BOOLEAN);
        public static final Literal FALSE = new Literal(false, SqlType.BOOLEAN);
    }

    /** The statement's argument at this index, from 0, already converted to the type. */
    record Parameter(int index, SqlType type) implements Expression {}

    /** A function or operator applied to operands of its parameter types. */
    record Call(ScalarFunction function, List<Expression> operands) implements Expression {
        public Call {
            operands = List.copyOf(operands);
        }

        @Override
        public SqlType type() {
            return function.result();
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Call(function, operands.stream().map(replacement).toList());
        }
    }

    /** A conversion. Text that is too long for the type is cut by an explicit cast, and refused by any other. */
    record Cast(Expression operand, SqlType type, boolean explicit) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Cast(replacement.apply(operand), type, explicit);
        }
    }

    /** A searched CASE. The operands are a condition and a result for each WHEN, then the ELSE result. */
    record Case(List<Expression> operands, SqlType type) implements Expression {
        public Case {
            operands = List.copyOf(operands);
            if (operands.size() % 2 == 0) {
                throw new IllegalArgumentException("a CASE ends with its ELSE result");
            }
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Case(operands.stream().map(replacement).toList(), type);
        }
    }

    /** The first operand that is not null. Later ones are not evaluated. */
    record Coalesce(List<Expression> operands, SqlType type) implements Expression {
        public Coalesce {
            operands = List.copyOf(operands);
        }

        @Override
        public Expression map(UnaryOperator<Expression> replacement) {
            return new Coalesce(operands.stream().map(replacement).toList(), type);
        }
    }

    /** A query used as a value. Unless it is an EXISTS, the query has exactly one column. */
    record Subquery(Use use, Relation query) implements Expression, NestedQuery {
        /** What is made of the query's rows. */
        public enum Use {
            /** The value in the only row, null for none, and an error for several. */
            SCALAR,
            EXISTS,
            ARRAY
        }

        @Override
        public SqlType type() {
            return switch (use) {
                case SCALAR -> query.columns().get(0).type();
                case EXISTS -> SqlType.BOOLEAN;
                case ARRAY -> query.columns().get(0).type().array();
            };
        }

        @Override
        public Expression withQuery(Relation replacement) {
            return new Subquery(use, replacement);
        }
    }
}

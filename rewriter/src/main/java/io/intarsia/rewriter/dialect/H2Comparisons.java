package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relationship;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.function.SiteFunction;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.SqlType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Comparisons at an H2 site. Where the exact test hides a column from its index, a looser one stands before it. */
record H2Comparisons(H2Types types) {
    /** Whether a column equals a text, given also whether that text is not empty. */
    static final ScalarFunction EQUAL_UNLESS_EMPTY = new SiteFunction(
            "=",
            List.of(SqlType.TEXT, SqlType.TEXT, SqlType.BOOLEAN),
            SqlType.BOOLEAN,
            ScalarFunction.Volatility.IMMUTABLE,
            false);

    /** In Oracle's mode an empty text arrives as null, so a search by a text key needs to be told which it was. */
    Expression adapt(Comparison node) {
        SqlType type = node.left().type();
        boolean byKey = node.relationship() == Relationship.EQUAL
                && node.left() instanceof Column
                && Expressions.columns(node.right()).isEmpty();
        if (!byKey || types.computes(type) || !type.isText() || type.kind() == Kind.CHAR || !types.hasExactText()) {
            return node;
        }
        Expression filled = new Comparison(Relationship.NOT_EQUAL, node.right(), new Literal("", SqlType.TEXT));
        return new Expression.Call(EQUAL_UNLESS_EMPTY, List.of(node.left(), node.right(), filled));
    }

    Optional<String> comparison(Comparison node) {
        Relationship relationship = node.relationship();
        boolean equal = relationship == Relationship.EQUAL;
        if (!comparable(node.left().type())) {

            return Optional.empty();
        }
        if (!relationship.orders()
                && node.left().type().equals(node.right().type())
                && types.groups(node.left().type())) {
            return Optional.of(Slots.infix("{0}", relationship.symbol(), "{1}"));
        }
        return keys(node.operands(), relationship.orders() ? types::order : types::equality)
                .map(keys -> {
                    String exact = Slots.infix(keys.get(0), relationship.symbol(), keys.get(1));
                    return equal
                            ? indexed(node)
                                    .map(loose -> "(" + loose + " and " + exact + ")")
                                    .orElse(exact)
                            : exact;
                });
    }

    /** A padded value lies between its unpadded self and that with the character after the blank. */
    private Optional<String> indexed(Comparison node) {
        if (node.left().type().kind() != Kind.CHAR) {
            return node.left().type().isText() && !types.hasExactText() ? Optional.of("{0} = {1}") : Optional.empty();
        }
        String range = node.left() instanceof Column
                ? "{0} between rtrim({1}) and rtrim({1}) || '!'"
                : "{1} between rtrim({0}) and rtrim({0}) || '!'";
        return types.hasExactText() ? Optional.of(range) : Optional.empty();
    }

    Optional<String> inList(InList node) {
        return comparable(node.operand().type())
                ? keys(node.operands(), types::equality).map(Slots::in)
                : Optional.empty();
    }

    /** The array must be a parameter, since a column holds it as text. For null and no elements, H2 would say null. */
    Optional<String> anyElement(AnyElement node) {
        SqlType type = node.operand().type();
        boolean plain = comparable(type)
                && types.equality(node.operand()).filter("{0}"::equals).isPresent();
        return node.relationship() == Relationship.EQUAL
                        && plain
                        && Expressions.columns(node.array()).isEmpty()
                ? Optional.of("({0} = any({1}) and cardinality({1}) > 0)")
                : Optional.empty();
    }

    /** Trailing zeros that a mode drops do not matter to a comparison. */
    private boolean comparable(SqlType type) {
        return types.computes(type) || type.kind() == Kind.NUMERIC;
    }

    private static Optional<List<String>> keys(List<Expression> operands, Function<Expression, Optional<String>> key) {
        List<String> keys = new ArrayList<>();
        for (Expression operand : operands) {
            key.apply(operand).ifPresent(template -> keys.add(Slots.around(template, Slots.slot(keys.size()))));
        }
        return keys.size() == operands.size() ? Optional.of(keys) : Optional.empty();
    }
}

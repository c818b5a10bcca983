package io.intarsia.h2.data;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.dialect.TemplateSlots;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Comparisons at an H2 site. Where the exact test hides a column from its index, a looser one stands before it. */
record H2Comparisons(H2TypeSemantics types) {
    /** Whether a column equals a text, given also whether that text is not empty. */
    static final ScalarFunction EQUAL_UNLESS_EMPTY = new SiteFunction(
            "=",
            List.of(SqlType.TEXT, SqlType.TEXT, SqlType.BOOLEAN),
            SqlType.BOOLEAN,
            ScalarFunction.Volatility.IMMUTABLE,
            false);

    private static final String WIDENED = "cast({0} as bigint)";

    /** In Oracle's mode an empty text arrives as null, so a search by a text key needs to be told which it was. */
    Expression adapt(Comparison node) {
        SqlType type = node.left().type();
        boolean byKey = node.relationship() == ComparisonOperator.EQUAL
                && node.left() instanceof Column
                && Expressions.columns(node.right()).isEmpty();
        if (!byKey || types.computes(type) || !type.isText() || type.kind() == Kind.CHAR || !types.hasExactText()) {
            return node;
        }
        Expression filled = new Comparison(ComparisonOperator.NOT_EQUAL, node.right(), new Literal("", SqlType.TEXT));
        return new Expression.Call(EQUAL_UNLESS_EMPTY, List.of(node.left(), node.right(), filled));
    }

    /** H2 gathers the equalities of an OR into an IN list, so they need the care that such a list gets. */
    static Expression adaptAlternative(Expression alternative) {
        if (alternative instanceof Comparison node && node.relationship() == ComparisonOperator.EQUAL) {
            if (mayOverflow(node.left(), node.right().type())) {
                return new InList(node.left(), List.of(node.right()));
            }
            if (mayOverflow(node.right(), node.left().type())) {
                return new InList(node.right(), List.of(node.left()));
            }
        }
        return alternative;
    }

    Optional<String> comparison(Comparison node) {
        ComparisonOperator relationship = node.relationship();
        boolean equal = relationship == ComparisonOperator.EQUAL;
        if (!comparable(node.left().type())) {

            return Optional.empty();
        }
        if (!relationship.orders()
                && node.left().type().equals(node.right().type())
                && types.groups(node.left().type())) {
            return Optional.of(TemplateSlots.infix("{0}", relationship.symbol(), "{1}"));
        }
        return keys(node.operands(), relationship.orders() ? types::order : types::equality)
                .map(keys -> {
                    String exact = TemplateSlots.infix(keys.get(0), relationship.symbol(), keys.get(1));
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
        if (node.candidates().stream().anyMatch(value -> mayOverflow(node.operand(), value.type()))) {
            List<String> values = IntStream.rangeClosed(1, node.candidates().size())
                    .mapToObj(TemplateSlots::slot)
                    .toList();
            String exact = TemplateSlots.infix(WIDENED, "in", TemplateSlots.call("", values));
            // SQL Server's mode reads the brackets of an array as the quotes of a name.
            boolean fixed = !types.isMode("MSSQLServer")
                    && node.candidates().stream()
                            .allMatch(value -> Expressions.columns(value).isEmpty());
            return Optional.of(
                    fixed ? clamped(node.operand(), "array[" + String.join(", ", values) + "]", exact) : exact);
        }
        return comparable(node.operand().type())
                ? keys(node.operands(), types::equality).map(TemplateSlots::in)
                : Optional.empty();
    }

    /** The array must be a parameter, since a column holds it as text. For null and no elements, H2 would say null. */
    Optional<String> anyElement(AnyElement node) {
        SqlType type = node.operand().type();
        boolean plain = comparable(type)
                && types.equality(node.operand()).filter("{0}"::equals).isPresent();
        if (node.relationship() != ComparisonOperator.EQUAL
                || !plain
                || !Expressions.columns(node.array()).isEmpty()) {
            return Optional.empty();
        }
        String test = " = any({1}) and cardinality({1}) > 0)";
        SqlType element = node.array().type().element();
        return Optional.of(
                element != null && mayOverflow(node.operand(), element)
                        ? clamped(node.operand(), "{1}", "(" + WIDENED + test)
                        : "({0}" + test);
    }

    /** To search an index for several values, H2 converts them to the column's type, and fails if one does not fit. */
    private static boolean mayOverflow(Expression operand, SqlType values) {
        return operand.type().isInteger() && values.isInteger() && largest(values) > largest(operand.type());
    }

    /** The exact test, behind one that the index can serve because each value is cut to the column's range. */
    private static String clamped(Expression operand, String array, String exact) {
        long largest = largest(operand.type());
        return "({0} in (select case when n > " + largest + " then " + largest + " when n < " + ~largest + " then "
                + ~largest + " else n end from unnest(cast(" + array + " as bigint array)) candidates (n)) and " + exact
                + ")";
    }

    private static long largest(SqlType integer) {
        return integer.kind() == Kind.SMALLINT
                ? Short.MAX_VALUE
                : integer.kind() == Kind.INTEGER ? Integer.MAX_VALUE : Long.MAX_VALUE;
    }

    /** Trailing zeros that a mode drops do not matter to a comparison. */
    private boolean comparable(SqlType type) {
        return types.computes(type) || type.kind() == Kind.NUMERIC;
    }

    private static Optional<List<String>> keys(List<Expression> operands, Function<Expression, Optional<String>> key) {
        List<String> keys = new ArrayList<>();
        for (Expression operand : operands) {
            key.apply(operand)
                    .ifPresent(template -> keys.add(TemplateSlots.around(template, TemplateSlots.slot(keys.size()))));
        }
        return keys.size() == operands.size() ? Optional.of(keys) : Optional.empty();
    }
}

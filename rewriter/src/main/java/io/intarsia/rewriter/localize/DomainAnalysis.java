package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Coalesce;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.localize.ValueSet.Cut;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;

/** Works out the {@link ValueDomain} of the rows for which a condition is true, in three-valued logic and linear time. */
public final class DomainAnalysis {
    private static final BigDecimal SMALLEST = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

    private final Collation collation;
    private final ConstantFolding folding;

    public DomainAnalysis(Collation collation) {
        this.collation = collation;
        this.folding = new ConstantFolding(collation);
    }

    public ValueDomain whereTrue(Expression condition) {
        return where(condition, true, false);
    }

    /** Looks through casts that keep every value and its order. */
    public static Expression uncast(Expression expression) {
        if (expression instanceof Cast cast && cast.type().precision() == SqlType.ANY) {
            SqlType from = cast.operand().type();
            SqlType.Kind to = cast.type().kind();
            boolean widens = from.isInteger()
                    && (to == SqlType.Kind.NUMERIC
                            || to == SqlType.Kind.BIGINT
                            || (to == SqlType.Kind.INTEGER && from.kind() == SqlType.Kind.SMALLINT));
            if (widens || (from.isText() && alike(from, cast.type()))) {
                return uncast(cast.operand());
            }
        }
        return expression;
    }

    /** Whether values of the two types have one Java class and one order. */
    public static boolean alike(SqlType first, SqlType second) {
        return first.name().equals(second.name())
                || (first.isInteger() && second.isInteger())
                || (first.isText()
                        && second.isText()
                        && first.kind() != SqlType.Kind.CHAR
                        && second.kind() != SqlType.Kind.CHAR);
    }

    /** The rows for which the condition has this truth value, or if {@code orNull}, that value or null. */
    private ValueDomain where(Expression condition, boolean truth, boolean orNull) {
        if (condition instanceof Not not) {
            return where(not.operand(), !truth, orNull);
        }
        if (condition instanceof And || condition instanceof Or) {
            List<ValueDomain> parts = condition.operands().stream()
                    .map(operand -> where(operand, truth, orNull))
                    .toList();
            return reduce(parts, (condition instanceof And) == truth ? ValueDomain::intersect : ValueDomain::union);
        }
        if (condition instanceof Coalesce coalesce
                && coalesce.operands().size() == 2
                && coalesce.operands().get(1) instanceof Literal literal
                && literal.value() instanceof Boolean ifNull) {
            return where(coalesce.operands().get(0), truth, ifNull == truth);
        }
        if (Expressions.isVolatile(condition)
                || Expressions.hasQuery(condition)
                || Expressions.anyNode(
                        condition,
                        node -> node instanceof Column column
                                && column.nondeterministicCollation().isPresent())) {
            return ValueDomain.ANY;
        }
        Optional<Literal> constant = folding.fold(condition);
        if (constant.isPresent()) {
            Object value = constant.get().value();
            return (value == null ? orNull : value.equals(truth)) ? ValueDomain.ANY : ValueDomain.NONE;
        }
        return test(condition, truth, orNull)
                .orElseGet(() -> ValueDomain.of(
                        condition,
                        matching(condition, ComparisonOperator.EQUAL, truth).withNull(orNull)));
    }

    private Optional<ValueDomain> test(Expression condition, boolean truth, boolean orNull) {
        if (condition instanceof IsNull isNull && isOrdered(isNull.operand().type())) {
            Expression key = uncast(isNull.operand());
            ValueSet none = ValueSet.none(collation.comparator(key.type()));
            return Optional.of(ValueDomain.of(key, truth ? none.withNull(true) : none.complement()));
        }
        if (condition instanceof Comparison written) {
            Comparison comparison = folding.fold(written.right()).isPresent() ? written : written.mirrored();
            return anyOf(comparison.left(), comparison.relationship(), List.of(comparison.right()), truth, orNull);
        }
        if (condition instanceof InList list) {
            return anyOf(list.operand(), ComparisonOperator.EQUAL, list.candidates(), truth, orNull);
        }
        if (condition instanceof AnyElement any) {
            return folding.elements(any.array())
                    .filter(elements -> !elements.isEmpty())
                    .flatMap(elements -> anyOf(any.operand(), any.relationship(), elements, truth, orNull));
        }
        return Optional.empty();
    }

    private Optional<ValueDomain> anyOf(
            Expression operand,
            ComparisonOperator relationship,
            List<Expression> candidates,
            boolean truth,
            boolean orNull) {
        if (!isOrdered(operand.type()) || !relationship.strict()) {
            return Optional.empty();
        }
        Expression key = uncast(operand);
        List<ValueSet> matches = new ArrayList<>(List.of(ValueSet.none(collation.comparator(key.type()))));
        boolean hasNull = false;
        for (Expression candidate : candidates) {
            Optional<Literal> constant = folding.fold(candidate);
            if (constant.isEmpty() || !alike(candidate.type(), operand.type())) {
                return Optional.empty();
            }
            Object value = constant.get().value();
            hasNull |= value == null;
            if (value != null) {
                matches.add(matching(key, relationship, value));
            }
        }
        // A null among the candidates turns every miss into null.
        if (hasNull && truth == orNull) {
            return Optional.of(truth ? ValueDomain.ANY : ValueDomain.NONE);
        }
        ValueSet matched = reduce(matches, ValueSet::union);
        return Optional.of(ValueDomain.of(key, (truth ? matched : matched.complement()).withNull(orNull)));
    }

    private ValueSet matching(Expression key, ComparisonOperator relationship, Object value) {
        Comparator<Object> order = collation.comparator(key.type());
        Cut below = cut(key.type(), value, false);
        Cut above = cut(key.type(), value, true);
        return switch (relationship) {
            case EQUAL, NOT_DISTINCT -> ValueSet.between(order, below, above);
            case NOT_EQUAL, DISTINCT -> ValueSet.between(order, below, above).complement();
            case LESS -> ValueSet.between(order, Cut.BOTTOM, below);
            case LESS_OR_EQUAL -> ValueSet.between(order, Cut.BOTTOM, above);
            case GREATER -> ValueSet.between(order, above, Cut.TOP);
            case GREATER_OR_EQUAL -> ValueSet.between(order, below, Cut.TOP);
        };
    }

    /** Cuts among integers always lie just below one, so that nothing seems to fit between 3 and 4. */
    private static Cut cut(SqlType type, Object value, boolean above) {
        if (!type.isInteger()) {
            return new Cut(value, above);
        }
        BigDecimal exact = value instanceof BigDecimal decimal ? decimal : BigDecimal.valueOf((Long) value);
        if (exact.compareTo(SMALLEST) < 0 || exact.compareTo(LARGEST) > 0) {
            return exact.signum() < 0 ? Cut.BOTTOM : Cut.TOP;
        }
        BigDecimal next = above
                ? exact.setScale(0, RoundingMode.FLOOR).add(BigDecimal.ONE)
                : exact.setScale(0, RoundingMode.CEILING);
        return next.compareTo(LARGEST) > 0 ? Cut.TOP : new Cut(next.longValueExact(), false);
    }

    private static boolean isOrdered(SqlType type) {
        return switch (type.kind()) {
            case JSON, JSONB, ARRAY, OTHER, UNKNOWN -> false;
            default -> true;
        };
    }

    /** Combines halves, so that a long list costs n log n. */
    public static <T> T reduce(List<T> parts, BinaryOperator<T> combination) {
        int half = parts.size() / 2;
        return half == 0
                ? parts.get(0)
                : combination.apply(
                        reduce(parts.subList(0, half), combination),
                        reduce(parts.subList(half, parts.size()), combination));
    }
}

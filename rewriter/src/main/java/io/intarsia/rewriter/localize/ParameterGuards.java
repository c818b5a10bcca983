package io.intarsia.rewriter.localize;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.localize.ValueSet.Cut;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prunes by parameters. A guard is a condition on the statement's arguments that is true whenever a fragment can hold
 * a row that the query wants, so a plan made once serves every key.
 */
public final class ParameterGuards {
    private final ConstantFolding folding;
    private final DomainAnalysis domains;
    private final Expression predicate;
    private final ValueDomain domain;

    /** Takes a fragment's predicate over the query's columns, and its domain. */
    ParameterGuards(Expression predicate, ValueDomain domain, Collation collation) {
        this.folding = new ConstantFolding(collation);
        this.domains = new DomainAnalysis(collation);
        this.predicate = predicate;
        this.domain = domain;
    }

    /** A condition on the value that is true if a row of the domain can have it as its key. */
    public static Expression admits(ValueDomain domain, Expression key, Expression value, Collation collation) {
        return new ParameterGuards(Literal.TRUE, domain, collation)
                .withinRange(DomainAnalysis.uncast(key), ComparisonOperator.EQUAL, value);
    }

    Expression of(Expression condition) {
        if (predicate.equals(Literal.TRUE)) {
            return Literal.TRUE;
        }
        if (condition instanceof Or or) {
            return Expressions.or(or.operands().stream().map(this::of).toList());
        }
        Map<Expression, Expression> fixed = new LinkedHashMap<>();
        List<Expression> guards = new ArrayList<>();
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            if (conjunct instanceof Comparison written) {
                Comparison comparison = ConstantFolding.isFixed(written.right()) ? written : written.mirrored();
                if (ConstantFolding.isFixed(comparison.right()) && !ConstantFolding.isFixed(comparison.left())) {
                    Expression key = DomainAnalysis.uncast(comparison.left());
                    if (comparison.relationship() == ComparisonOperator.EQUAL
                            && canStandFor(comparison.right().type(), key.type())) {
                        fixed.put(key, comparison.right());
                    } else {
                        guards.add(withinRange(key, comparison.relationship(), comparison.right()));
                    }
                }
            } else {
                guards.add(conjunct instanceof Or ? of(conjunct) : ofTest(conjunct));
            }
        }
        guards.add(given(fixed));
        return Expressions.and(guards);
    }

    private Expression ofTest(Expression conjunct) {
        if (conjunct instanceof InList list && list.candidates().stream().allMatch(ConstantFolding::isFixed)) {
            return Expressions.or(list.candidates().stream()
                    .map(candidate -> of(Expressions.equal(list.operand(), candidate)))
                    .toList());
        }
        if (conjunct instanceof AnyElement any
                && any.relationship() == ComparisonOperator.EQUAL
                && ConstantFolding.isFixed(any.array())) {
            return ofArray(DomainAnalysis.uncast(any.operand()), any.array());
        }
        // A test without arguments, such as IS NULL, can rule out its own branch of an OR.
        return domain.intersect(domains.whereTrue(conjunct)).impossible() ? Literal.FALSE : Literal.TRUE;
    }

    /** Some element must reach each end of the fragment's range, or be one of its few values. */
    private Expression ofArray(Expression key, Expression array) {
        ValueSet values = domain.sets().get(key);
        SqlType element = requireNonNull(array.type().element());
        if (values == null || !DomainAnalysis.alike(element, key.type())) {
            return Literal.TRUE;
        }
        List<Expression> ranges = new ArrayList<>();
        for (int index = 0; index < values.cuts().size(); index += 2) {
            Object low = values.cuts().get(index).value();
            Object high = last(values.cuts().get(index + 1));
            if (low != null && high != null && values.order().compare(low, high) == 0) {
                ranges.add(new AnyElement(ComparisonOperator.EQUAL, literal(low, element), array));
            } else {
                ranges.add(Expressions.and(
                        low == null
                                ? Literal.TRUE
                                : new AnyElement(ComparisonOperator.LESS_OR_EQUAL, literal(low, element), array),
                        high == null
                                ? Literal.TRUE
                                : new AnyElement(ComparisonOperator.GREATER_OR_EQUAL, literal(high, element), array)));
            }
        }
        return Expressions.or(ranges);
    }

    /** A value that nothing below the cut exceeds. */
    private static @Nullable Object last(Cut cut) {
        return cut.value() instanceof Long next && next != Long.MIN_VALUE ? (Object) (next - 1) : cut.value();
    }

    /** The parts of the predicate that the fixed values decide. */
    private Expression given(Map<Expression, Expression> fixed) {
        return fixed.isEmpty() ? Literal.TRUE : weaken(replace(predicate, fixed));
    }

    private Expression weaken(Expression condition) {
        if (condition instanceof And || condition instanceof Or) {
            return condition.map(this::weaken);
        }
        return ConstantFolding.isFixed(condition) ? folding.decide(condition) : Literal.TRUE;
    }

    private static Expression replace(Expression expression, Map<Expression, Expression> fixed) {
        Expression value = fixed.get(expression);
        return value != null ? value : expression.map(operand -> replace(operand, fixed));
    }

    /** Whether equal values are also the same to every function, which 1.0 and 1.00 are not. */
    private static boolean canStandFor(SqlType value, SqlType key) {
        return DomainAnalysis.alike(value, key)
                && switch (key.kind()) {
                    case BOOLEAN,
                            SMALLINT,
                            INTEGER,
                            BIGINT,
                            TEXT,
                            VARCHAR,
                            BYTEA,
                            DATE,
                            TIME,
                            TIMESTAMP,
                            TIMESTAMPTZ,
                            UUID,
                            ENUM -> true;
                    default -> false;
                };
    }

    private Expression withinRange(Expression key, ComparisonOperator relationship, Expression value) {
        ValueSet values = domain.sets().get(key);
        boolean comparable = DomainAnalysis.alike(key.type(), value.type())
                || (key.type().isInteger() && value.type().kind() == SqlType.Kind.NUMERIC);
        if (values == null || !comparable || !relationship.strict()) {
            return Literal.TRUE;
        }
        List<Cut> cuts = values.cuts();
        if (cuts.isEmpty()) {
            return Literal.FALSE;
        }
        Cut lowest = cuts.get(0);
        Cut highest = cuts.get(cuts.size() - 1);
        return switch (relationship) {
            case LESS, LESS_OR_EQUAL -> beyond(value, lowest, true, relationship == ComparisonOperator.LESS);
            case GREATER, GREATER_OR_EQUAL -> beyond(value, highest, false, relationship == ComparisonOperator.GREATER);
            case EQUAL ->
                Expressions.or(IntStream.range(0, cuts.size() / 2)
                        .mapToObj(range -> Expressions.and(
                                beyond(value, cuts.get(2 * range), true, false),
                                beyond(value, cuts.get(2 * range + 1), false, false)))
                        .toList());
            default -> Literal.TRUE;
        };
    }

    /** The value lies above the cut, or below it. */
    private Expression beyond(Expression value, Cut cut, boolean above, boolean strictly) {
        Object bound = cut.value();
        if (bound == null) {
            return Literal.TRUE;
        }
        ComparisonOperator relationship =
                strictly || cut.above() == above ? ComparisonOperator.GREATER : ComparisonOperator.GREATER_OR_EQUAL;
        return folding.decide(
                new Comparison(above ? relationship : relationship.mirrored(), value, literal(bound, value.type())));
    }

    private static Literal literal(Object value, SqlType type) {
        if (value instanceof Long integer) {
            return type.isInteger()
                    ? new Literal(integer, SqlType.BIGINT)
                    : new Literal(BigDecimal.valueOf(integer), SqlType.NUMERIC);
        }
        return new Literal(value, type.withoutModifiers());
    }
}

package io.intarsia.rewriter.localize;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relationship;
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
public final class Guards {
    private final Folding folding;
    private final Domains domains;
    private final Expression predicate;
    private final Domain domain;

    /** Takes a fragment's predicate over the query's columns, and its domain. */
    Guards(Expression predicate, Domain domain, Collation collation) {
        this.folding = new Folding(collation);
        this.domains = new Domains(collation);
        this.predicate = predicate;
        this.domain = domain;
    }

    /** A condition on the value that is true if a row of the domain can have it as its key. */
    public static Expression admits(Domain domain, Expression key, Expression value, Collation collation) {
        return new Guards(Literal.TRUE, domain, collation).withinRange(Domains.uncast(key), Relationship.EQUAL, value);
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
                Comparison comparison = Folding.isFixed(written.right()) ? written : written.mirrored();
                if (Folding.isFixed(comparison.right()) && !Folding.isFixed(comparison.left())) {
                    Expression key = Domains.uncast(comparison.left());
                    if (comparison.relationship() == Relationship.EQUAL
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
        if (conjunct instanceof InList list && list.candidates().stream().allMatch(Folding::isFixed)) {
            return Expressions.or(list.candidates().stream()
                    .map(candidate -> of(Expressions.equal(list.operand(), candidate)))
                    .toList());
        }
        if (conjunct instanceof AnyElement any
                && any.relationship() == Relationship.EQUAL
                && Folding.isFixed(any.array())) {
            return ofArray(Domains.uncast(any.operand()), any.array());
        }
        // A test without arguments, such as IS NULL, can rule out its own branch of an OR.
        return domain.intersect(domains.whereTrue(conjunct)).impossible() ? Literal.FALSE : Literal.TRUE;
    }

    /** Some element must reach each end of the fragment's range, or be one of its few values. */
    private Expression ofArray(Expression key, Expression array) {
        ValueSet values = domain.sets().get(key);
        SqlType element = requireNonNull(array.type().element());
        if (values == null || !Domains.alike(element, key.type())) {
            return Literal.TRUE;
        }
        List<Expression> ranges = new ArrayList<>();
        for (int index = 0; index < values.cuts().size(); index += 2) {
            Object low = values.cuts().get(index).value();
            Object high = last(values.cuts().get(index + 1));
            if (low != null && high != null && values.order().compare(low, high) == 0) {
                ranges.add(new AnyElement(Relationship.EQUAL, literal(low, element), array));
            } else {
                ranges.add(Expressions.and(
                        low == null
                                ? Literal.TRUE
                                : new AnyElement(Relationship.LESS_OR_EQUAL, literal(low, element), array),
                        high == null
                                ? Literal.TRUE
                                : new AnyElement(Relationship.GREATER_OR_EQUAL, literal(high, element), array)));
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
        return Folding.isFixed(condition) ? folding.decide(condition) : Literal.TRUE;
    }

    private static Expression replace(Expression expression, Map<Expression, Expression> fixed) {
        Expression value = fixed.get(expression);
        return value != null ? value : expression.map(operand -> replace(operand, fixed));
    }

    /** Whether equal values are also the same to every function, which 1.0 and 1.00 are not. */
    private static boolean canStandFor(SqlType value, SqlType key) {
        return Domains.alike(value, key)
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

    private Expression withinRange(Expression key, Relationship relationship, Expression value) {
        ValueSet values = domain.sets().get(key);
        boolean comparable = Domains.alike(key.type(), value.type())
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
            case LESS, LESS_OR_EQUAL -> beyond(value, lowest, true, relationship == Relationship.LESS);
            case GREATER, GREATER_OR_EQUAL -> beyond(value, highest, false, relationship == Relationship.GREATER);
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
        Relationship relationship =
                strictly || cut.above() == above ? Relationship.GREATER : Relationship.GREATER_OR_EQUAL;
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

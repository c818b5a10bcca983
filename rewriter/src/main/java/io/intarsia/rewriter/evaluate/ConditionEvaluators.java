package io.intarsia.rewriter.evaluate;

import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.ArrayValues;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Evaluates comparisons and the connectives of three-valued logic. */
public final class ConditionEvaluators {
    /** From this many candidates on, an IN list is hashed. */
    private static final int LONG_LIST = 6;

    private ConditionEvaluators() {}

    static Evaluator of(Condition condition, Evaluator[] operands, Collation collation) {
        Evaluator first = operands[0];
        SqlType type = condition.operands().get(0).type();
        if (condition instanceof Comparison comparison) {
            return comparison(
                    comparison.relationship(), test(comparison.relationship(), type, collation), first, operands[1]);
        }
        if (condition instanceof InList in) {
            List<Evaluator> candidates = List.of(operands).subList(1, operands.length);
            boolean hashed =
                    candidates.size() >= LONG_LIST && in.candidates().stream().allMatch(ExpressionCompiler::isFixed);
            Evaluator values = (row, environment) -> evaluateAll(candidates, row, environment);
            return hashed
                    ? hashed(first, values, type)
                    : any(test(ComparisonOperator.EQUAL, type, collation), first, values);
        }
        if (condition instanceof AnyElement any) {
            return any.relationship() == ComparisonOperator.EQUAL && ExpressionCompiler.isFixed(any.array())
                    ? hashed(first, operands[1], type)
                    : any(test(any.relationship(), type, collation), first, operands[1]);
        }
        if (condition instanceof Condition.IsNull) {
            return (row, environment) -> first.evaluate(row, environment) == null;
        }
        if (condition instanceof Condition.Not) {
            return (row, environment) ->
                    first.evaluate(row, environment) instanceof Boolean truth ? (Object) !truth : null;
        }
        return connective(operands, condition instanceof Condition.Or);
    }

    /** A comparison of two values that are not null. */
    public static BiPredicate<Object, Object> test(ComparisonOperator relationship, SqlType type, Collation collation) {
        Comparator<Object> order = collation.comparator(type);
        return switch (relationship) {
            case EQUAL, NOT_DISTINCT ->
                HashKeys.isIdentity(type) ? Object::equals : (left, right) -> order.compare(left, right) == 0;
            case NOT_EQUAL, DISTINCT ->
                test(ComparisonOperator.EQUAL, type, collation).negate();
            case LESS -> (left, right) -> order.compare(left, right) < 0;
            case LESS_OR_EQUAL -> (left, right) -> order.compare(left, right) <= 0;
            case GREATER -> (left, right) -> order.compare(left, right) > 0;
            case GREATER_OR_EQUAL -> (left, right) -> order.compare(left, right) >= 0;
        };
    }

    private static Evaluator comparison(
            ComparisonOperator relationship, BiPredicate<Object, Object> test, Evaluator left, Evaluator right) {
        if (relationship.strict()) {
            return CallEvaluators.binary(test::test, left, right);
        }
        boolean distinct = relationship == ComparisonOperator.DISTINCT;
        return (row, environment) -> {
            Object first = left.evaluate(row, environment);
            Object second = right.evaluate(row, environment);
            return (first == null || second == null)
                    ? ((first == null) != (second == null)) == distinct
                    : test.test(first, second);
        };
    }

    /** OR if one true operand decides, and AND if one false operand does. */
    private static Evaluator connective(Evaluator[] operands, boolean deciding) {
        return (row, environment) -> {
            boolean unknown = false;
            for (Evaluator operand : operands) {
                if (!(operand.evaluate(row, environment) instanceof Boolean truth)) {
                    unknown = true;
                } else if (truth == deciding) {
                    return deciding;
                }
            }
            return unknown ? null : (Object) !deciding;
        };
    }

    private static List<?> evaluateAll(
            List<Evaluator> evaluators, @Nullable Object[] row, EvaluationEnvironment environment) {
        List<@Nullable Object> values = new ArrayList<>(evaluators.size());
        for (Evaluator evaluator : evaluators) {
            values.add(evaluator.evaluate(row, environment));
        }
        return values;
    }

    private static Evaluator any(BiPredicate<Object, Object> test, Evaluator operand, Evaluator candidates) {
        return (row, environment) -> {
            Object value = operand.evaluate(row, environment);
            if (!(candidates.evaluate(row, environment) instanceof List<?> list)) {
                return null;
            }
            boolean unknown = false;
            for (Object candidate : value instanceof List ? list : ArrayValues.elements(list)) {
                if (value == null || candidate == null) {
                    unknown = true;
                } else if (test.test(value, candidate)) {
                    return true;
                }
            }
            return unknown ? null : (Object) false;
        };
    }

    private static Evaluator hashed(Evaluator operand, Evaluator candidates, SqlType type) {
        Object key = new Object();
        return (row, environment) -> {
            Object value = operand.evaluate(row, environment);
            Set<@Nullable Object> keys = environment.once(key, () -> keys(candidates.evaluate(row, environment), type));
            if (value != null && keys.contains(HashKeys.of(value, type))) {
                return true;
            }
            return keys.contains(null) || (value == null && !keys.isEmpty()) ? null : (Object) false;
        };
    }

    /** A null array makes every test unknown, just as an array of one null does. */
    private static Set<@Nullable Object> keys(@Nullable Object candidates, SqlType type) {
        Set<@Nullable Object> keys = new HashSet<>();
        if (candidates instanceof List<?> list) {
            (type.element() != null ? list : ArrayValues.elements(list))
                    .forEach(value -> keys.add(HashKeys.of(value, type)));
        } else {
            keys.add(null);
        }
        return keys;
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Binds CASE. The simple form becomes the searched one, which repeats the operand for each WHEN. */
final class CaseBinder {
    private CaseBinder() {}

    static Expression bind(Term.CaseWhen choice, NameScope scope) {
        List<Expression> conditions = new ArrayList<>();
        List<Expression> results = new ArrayList<>();
        boolean volatileOperand = false;
        for (Term.Alternative alternative : choice.alternatives()) {
            Expression when = scope.bind(alternative.when());
            if (choice.operand() != null) {
                Expression operand = TypeCoercions.resolved(scope.bind(choice.operand()));
                volatileOperand = Expressions.isVolatile(operand);
                when = new OperatorResolver(scope).binary("=", operand, when);
            }
            conditions.add(TypeCoercions.condition(when, "CASE/WHEN"));
            results.add(scope.bind(alternative.then()));
        }
        Expression otherwise = scope.bind(Objects.requireNonNullElseGet(choice.otherwise(), Term.NullConstant::new));
        SqlType type = TypeCoercions.commonType(
                "CASE", Stream.concat(Stream.of(otherwise), results.stream()).toList());
        List<Expression> values = TypeCoercions.operands(results, type);
        Expression result = volatileOperand && conditions.size() > 1
                ? lookUp(conditions, values, CallBuilder.operand(otherwise, type), type)
                : searched(conditions, values, CallBuilder.operand(otherwise, type), type);
        scope.block().forbid(ClauseKind.Allowed.SETS, result, "CASE");
        return result;
    }

    private static Expression searched(
            List<Expression> conditions, List<Expression> values, Expression otherwise, SqlType type) {
        List<Expression> operands = new ArrayList<>();
        for (int index = 0; index < conditions.size(); index++) {
            operands.add(conditions.get(index));
            operands.add(values.get(index));
        }
        operands.add(otherwise);
        return new Expression.Case(operands, type);
    }

    /** A volatile operand must be evaluated once. Among constants it can be looked up, as {@code values[position]}. */
    private static Expression lookUp(
            List<Expression> conditions, List<Expression> values, Expression otherwise, SqlType type) {
        Expression operand = conditions.get(0).operands().get(0);
        List<Expression> keys = conditions.stream()
                .map(condition -> condition.operands().get(1))
                .toList();
        if (conditions.stream()
                        .anyMatch(condition -> !condition.operands().get(0).equals(operand))
                || !Stream.concat(keys.stream(), values.stream()).allMatch(CaseBinder::isScalarConstant)) {
            ComparisonBinder.requireRepeatable(operand, "a simple CASE");
        }
        SqlType compared = TypeCoercions.commonType(
                "CASE", Stream.concat(Stream.of(operand), keys.stream()).toList());
        Expression position = CallBuilder.call(
                "array_position", CallBuilder.array(keys, compared), CallBuilder.cast(operand, compared, false));
        return new Expression.Coalesce(
                List.of(CallBuilder.subscript(CallBuilder.array(values, type), List.of(position)), otherwise), type);
    }

    private static boolean isScalarConstant(Expression value) {
        Expression inner = value instanceof Expression.Cast cast ? cast.operand() : value;
        return inner instanceof Expression.Literal literal
                && literal.value() != null
                && value.type().element() == null;
    }
}

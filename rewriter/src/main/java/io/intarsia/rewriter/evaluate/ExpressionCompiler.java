package io.intarsia.rewriter.evaluate;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Case;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Coalesce;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.Conversion;
import java.util.Optional;
import java.util.function.Function;

/** Turns expressions into evaluators. AND, OR, CASE and COALESCE evaluate only the operands that they need. */
public final class ExpressionCompiler {
    private final EvaluationScope scope;
    private final Collation collation;

    public ExpressionCompiler(EvaluationScope scope, Collation collation) {
        this.scope = scope;
        this.collation = collation;
    }

    public Evaluator compile(Expression expression) {
        return compile(expression, false);
    }

    /** Inside a part that depends on the row, costly parts that do not are computed once for each execution. */
    private Evaluator compile(Expression expression, boolean forEachRow) {
        if (expression instanceof Column column) {
            return scope.column(column);
        }
        if (expression instanceof Literal literal) {
            Object value = literal.value();
            return (row, environment) -> value;
        }
        if (expression instanceof Parameter parameter) {
            int index = parameter.index();
            return (row, environment) -> environment.argument(index);
        }
        if (expression instanceof NestedQuery nested) {
            return scope.query(nested, this);
        }
        boolean fixed = isFixed(expression);
        Evaluator evaluator = node(expression, operand -> compile(operand, !fixed));
        return fixed && forEachRow ? once(evaluator) : evaluator;
    }

    /** Whether the expression has one value throughout an execution. */
    static boolean isFixed(Expression expression) {
        return !Expressions.anyNode(
                expression,
                node -> node instanceof Column
                        || node instanceof NestedQuery
                        || (node instanceof Call call
                                && call.function().volatility() == ScalarFunction.Volatility.VOLATILE));
    }

    private static Evaluator once(Evaluator evaluator) {
        return (row, environment) -> environment
                .once(evaluator, () -> Optional.ofNullable(evaluator.evaluate(row, environment)))
                .orElse(null);
    }

    private Evaluator node(Expression expression, Function<Expression, Evaluator> compileOperand) {
        Optional<Expression> atSite = SiteOperations.replacement(expression);
        if (atSite.isPresent()) {
            return compile(atSite.get());
        }
        if (expression instanceof Call call && !call.function().runsInDriver()) {
            return scope.atSite(call, this);
        }
        Evaluator[] operands =
                expression.operands().stream().map(compileOperand).toArray(Evaluator[]::new);
        if (expression instanceof Call call) {
            return CallEvaluators.of(
                    call.function().routine(collation), call.function().strict(), operands);
        }
        if (expression instanceof Cast cast) {
            return cast(cast, operands[0]);
        }
        if (expression instanceof Case) {
            return choice(operands);
        }
        return expression instanceof Coalesce
                ? coalesce(operands)
                : ConditionEvaluators.of((Condition) expression, operands, collation);
    }

    private static Evaluator cast(Cast cast, Evaluator operand) {
        Conversion conversion = Casts.conversion(cast.operand().type(), cast.type(), cast.explicit());
        return (row, environment) -> {
            Object value = operand.evaluate(row, environment);
            return value == null ? null : conversion.apply(value, environment.clock());
        };
    }

    private static Evaluator choice(Evaluator[] operands) {
        int otherwise = operands.length - 1;
        return (row, environment) -> {
            for (int index = 0; index < otherwise; index += 2) {
                if (operands[index].holds(row, environment)) {
                    return operands[index + 1].evaluate(row, environment);
                }
            }
            return operands[otherwise].evaluate(row, environment);
        };
    }

    private static Evaluator coalesce(Evaluator[] operands) {
        return (row, environment) -> {
            for (Evaluator operand : operands) {
                Object value = operand.evaluate(row, environment);
                if (value != null) {
                    return value;
                }
            }
            return null;
        };
    }
}

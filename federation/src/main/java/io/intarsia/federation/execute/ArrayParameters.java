package io.intarsia.federation.execute;

import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.ArrayList;
import java.util.List;

/** The arrays among a statement's parameters, which its site takes only up to some length. */
final class ArrayParameters {
    private record Parameter(Evaluator value, boolean knownAtStart) {}

    private final List<Parameter> parameters = new ArrayList<>();
    private final int limit;

    ArrayParameters(int limit) {
        this.limit = limit;
    }

    /** Notes a parameter if it is an array. A volatile one is left out, since measuring it would compute it too often. */
    void add(Expression expression, Evaluator value) {
        if (expression.type().element() != null && !Expressions.isVolatile(expression)) {
            parameters.add(new Parameter(value, CompiledGuard.isKnownAtStart(expression)));
        }
    }

    /** Whether one is too long. Before the plan runs, only those that are known by then count. */
    boolean areTooLong(StatementExecution execution, boolean running) {
        for (Parameter parameter : parameters) {
            if ((running || parameter.knownAtStart())
                    && parameter.value().evaluate(RowEvaluator.NO_ROW, execution) instanceof List<?> elements
                    && elements.size() > limit) {
                return true;
            }
        }
        return false;
    }
}

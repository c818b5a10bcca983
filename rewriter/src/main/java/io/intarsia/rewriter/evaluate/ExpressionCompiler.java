package io.intarsia.rewriter.evaluate;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.type.Collation;

/** Turns expressions into evaluators. */
public final class ExpressionCompiler {
    private final Scope scope;

    @SuppressWarnings("unused")
    public ExpressionCompiler(Scope scope, Collation collation) {
        this.scope = scope;
    }

    public Evaluator compile(Expression expression) {
        return scope.column((Column) expression);
    }
}

package io.intarsia.federation.execute;

import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.evaluate.EvaluationScope;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import java.util.Collections;
import java.util.List;

/** What an expression in a plan can read: its operator's row, the enclosing rows, nested queries and the sites. */
record RowScope(OperatorContext place, List<Column> columns) implements EvaluationScope {
    @Override
    public Evaluator column(Column column) {
        int position = columns.indexOf(column);
        return position >= 0 ? Evaluator.at(position) : place.outerColumn(column);
    }

    @Override
    public Evaluator query(NestedQuery node, ExpressionCompiler compiler) {
        SubqueryRows rows = new SubqueryRows(node.query(), this);
        return node instanceof Condition.AnyRow comparison
                ? new QuantifiedComparison(comparison, rows, compiler, place.collation())
                : rows.asValue((Expression.Subquery) node);
    }

    @Override
    public Evaluator atSite(Expression.Call call, ExpressionCompiler compiler) {
        RemoteFunctionCall siteCall = new RemoteFunctionCall(call, place);
        RowEvaluator arguments = new RowEvaluator(call.operands(), compiler);
        return (row, environment) -> siteCall.call(
                        Collections.singletonList(arguments.evaluate(row, environment)),
                        (StatementExecution) environment)
                .get(0)[0];
    }
}

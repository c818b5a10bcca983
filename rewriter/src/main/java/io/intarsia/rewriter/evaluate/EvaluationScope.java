package io.intarsia.rewriter.evaluate;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.NestedQuery;
import java.util.List;

/** What an expression needs from the place where it stands. */
@FunctionalInterface
public interface EvaluationScope {
    /** How to get a column: {@link Evaluator#at}, or a read of an enclosing row. */
    Evaluator column(Column column);

    /** Compiles a node that holds a query. The compiler is there for the node's own operands. */
    default Evaluator query(NestedQuery node, ExpressionCompiler compiler) {
        throw SqlError.unsupported("a subquery in this place");
    }

    /** Compiles a call whose function does not run in the driver. */
    default Evaluator atSite(Expression.Call call, ExpressionCompiler compiler) {
        throw SqlError.unsupported("function " + call.function().name() + " in this place");
    }

    /** The scope of rows that hold just these columns, in this order. */
    static EvaluationScope of(List<Column> columns) {
        return column -> {
            int index = columns.indexOf(column);
            if (index < 0) {
                throw new IllegalArgumentException("column " + column + " is not among " + columns);
            }
            return Evaluator.at(index);
        };
    }
}

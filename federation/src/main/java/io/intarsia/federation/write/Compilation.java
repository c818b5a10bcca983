package io.intarsia.federation.write;

import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.execute.Program;
import io.intarsia.federation.execute.RowExpressions;
import io.intarsia.federation.execute.RowLocking;
import io.intarsia.federation.write.table.Lazy;
import io.intarsia.federation.write.table.StoredTables;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.List;
import java.util.function.UnaryOperator;

/** What the parts of one statement are compiled with. */
record Compilation(StoredTables tables, UnaryOperator<Relation> planner, int parameterCount) {
    Snapshot schema() {
        return tables.schema();
    }

    /** A query that is planned when it is first needed. */
    Lazy<Program> query(Relation relation) {
        return new Lazy<>(() -> Program.compile(planner.apply(relation), schema(), new RowLocks(schema())));
    }

    /** An expression without a subquery, over rows that hold these columns. */
    Evaluator evaluator(Expression expression, List<Column> columns) {
        return new RowExpressions(schema(), RowLocking.NONE).compile(expression, columns);
    }

    /** Whether the driver computes the expression with no help from a site. */
    static boolean isLocal(Expression expression) {
        return !Expressions.anyNode(
                expression,
                node -> node instanceof NestedQuery
                        || (node instanceof Expression.Call call
                                && !call.function().runsInDriver()));
    }
}

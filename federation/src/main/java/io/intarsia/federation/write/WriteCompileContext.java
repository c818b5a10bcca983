package io.intarsia.federation.write;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.LockOperatorFactory;
import io.intarsia.federation.execute.RowExpressions;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.List;
import java.util.function.UnaryOperator;

/** What the parts of one statement are compiled with. */
record WriteCompileContext(WritableTables tables, UnaryOperator<Relation> planner, int parameterCount) {
    SchemaSnapshot schema() {
        return tables.schema();
    }

    /** A query that is planned when it is first needed. */
    LazyValue<CompiledQuery> query(Relation relation) {
        return new LazyValue<>(
                () -> CompiledQuery.compile(planner.apply(relation), schema(), new RowLockOperatorFactory(schema())));
    }

    /** An expression without a subquery, over rows that hold these columns. */
    Evaluator evaluator(Expression expression, List<Column> columns) {
        return new RowExpressions(schema(), LockOperatorFactory.NONE).compile(expression, columns);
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

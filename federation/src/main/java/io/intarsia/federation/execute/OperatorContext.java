package io.intarsia.federation.execute;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.rows.RowProjection;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where in a plan a node stands, which is all that compiling it depends on.
 *
 * @param parts collects what may ask a site
 * @param outer how to get each column of the enclosing rows
 * @param shared the key under which an execution keeps the rows of each name that the plan defines
 * @param late whether the node may be opened after the plan's first row, or more than once
 * @param stopsEarly whether the plan itself may leave some of the node's rows unread
 */
record OperatorContext(
        Schema schema,
        LockOperatorFactory locking,
        List<FootprintCollector.Part> parts,
        Map<Column, Evaluator> outer,
        Map<SharedRowsId, Object> shared,
        boolean late,
        boolean stopsEarly) {
    static OperatorContext top(Schema schema, LockOperatorFactory locking) {
        return new OperatorContext(schema, locking, new ArrayList<>(), Map.of(), Map.of(), false, false);
    }

    Collation collation() {
        return schema.collation();
    }

    Operator compile(Relation relation) {
        return ExecutionProfile.measured(
                relation, OperatorFactory.of(CallHoisting.rewrite(relation).orElse(relation), this));
    }

    /** The relation's rows with just these columns, in this order. */
    Operator compile(Relation relation, List<Column> columns) {
        Operator operator = compile(relation);
        if (relation.columns().equals(columns)) {
            return operator;
        }
        RowProjection shape = new RowProjection(relation.columns(), columns);
        return (execution, wanted) -> shape.apply(operator.open(execution, wanted));
    }

    /** The compiler of expressions over rows of these columns. */
    ExpressionCompiler over(List<Column> columns) {
        return new ExpressionCompiler(new RowScope(this, columns), collation());
    }

    /** An expression that reads no row but the enclosing ones. */
    Evaluator scalar(Expression expression) {
        return over(List.of()).compile(expression);
    }

    Evaluator outerColumn(Column column) {
        return requireNonNull(outer.get(column), () -> "no row gives column " + column);
    }

    /** Rows that the plan does not define are supplied under their name. */
    Object keyOf(SharedRowsId name) {
        return shared.getOrDefault(name, name);
    }

    /** The place within a row of these columns, which an execution holds in the slot. */
    OperatorContext within(ExecutionSlot<@Nullable Object[]> row, List<Column> columns) {
        Map<Column, Evaluator> more = new HashMap<>(outer);
        for (int index = 0; index < columns.size(); index++) {
            int position = index;
            more.put(columns.get(index), (own, environment) -> row.get((StatementExecution) environment)[position]);
        }
        return new OperatorContext(schema, locking, parts, more, shared, true, stopsEarly);
    }

    OperatorContext sharing(SharedRowsId name, Object key) {
        Map<SharedRowsId, Object> more = new HashMap<>(shared);
        more.put(name, key);
        return new OperatorContext(schema, locking, parts, outer, more, late, stopsEarly);
    }

    OperatorContext askedLate() {
        return new OperatorContext(schema, locking, parts, outer, shared, true, stopsEarly);
    }

    OperatorContext stoppingEarly() {
        return new OperatorContext(schema, locking, parts, outer, shared, late, true);
    }

    /** The same place with a list of parts of its own, for nodes that run only in some executions. */
    OperatorContext apart() {
        return new OperatorContext(schema, locking, new ArrayList<>(1), outer, shared, late, stopsEarly);
    }
}

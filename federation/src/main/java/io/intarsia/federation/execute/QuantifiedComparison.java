package io.intarsia.federation.execute;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowIndex;
import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.evaluate.EvaluationScope;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code operands = ANY (query)} and its kin: true if some row compares true, otherwise null if some row compares null.
 * Unless the query reads the current row, it is read once, and only the rows that can decide are compared.
 */
final class QuantifiedComparison implements Evaluator {
    private final ComparisonOperator relationship;
    private final SubqueryRows query;
    private final List<Column> columns;
    private final RowEvaluator operands;
    private final Evaluator comparison;
    private final RowKey key;
    private final Collation collation;
    private final @Nullable SubqueryCache<Candidates> memo;

    /** What is kept of the query's rows. */
    private interface Candidates {
        @Nullable
        Boolean compare(@Nullable Object[] values);

        default void close() {}
    }

    QuantifiedComparison(Condition.AnyRow node, SubqueryRows query, ExpressionCompiler compiler, Collation collation) {
        this.relationship = node.relationship();
        this.query = query;
        this.columns = node.query().columns();
        this.operands = new RowEvaluator(node.operands(), compiler);
        this.comparison = comparison(node, collation);
        this.key = RowKey.of(columns, columns, false);
        this.collation = collation;
        this.memo = query.readsCurrentRow() || !relationship.strict() ? null : query.newMemo(Candidates::close);
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, EvaluationEnvironment environment) {
        StatementExecution execution = (StatementExecution) environment;
        if (memo == null) {
            return scan(operands.evaluate(row, execution), query.open(row, execution, Operator.ALL), true, execution);
        }
        Candidates candidates = memo.get(row, execution, () -> {
            Rows rows = query.open(row, execution, Operator.ALL);
            return relationship == ComparisonOperator.EQUAL ? new Hashed(rows, execution) : extremes(rows, execution);
        });
        return candidates.compare(operands.evaluate(row, execution));
    }

    /** Over rows of the operands' values followed by the query's. */
    private static Evaluator comparison(Condition.AnyRow node, Collation collation) {
        List<Column> lefts = node.operands().stream()
                .map(operand -> new Column("operand", operand.type()))
                .toList();
        List<Column> rights = node.query().columns();
        List<Expression> pairs = IntStream.range(0, lefts.size())
                .<Expression>mapToObj(
                        index -> new Condition.Comparison(node.relationship(), lefts.get(index), rights.get(index)))
                .toList();
        EvaluationScope scope = EvaluationScope.of(
                Stream.concat(lefts.stream(), rights.stream()).toList());
        return new ExpressionCompiler(scope, collation).compile(Expressions.and(pairs));
    }

    /** If no row can compare true, the first that compares null decides. */
    private @Nullable Boolean scan(
            @Nullable Object[] values, Rows candidates, boolean mayBeTrue, StatementExecution execution) {
        try (Rows rows = candidates) {
            boolean unknown = false;
            for (var row = rows.next(); row != null; row = rows.next()) {
                Object truth = comparison.evaluate(Rows.joined(values, row), execution);
                if (truth == null) {
                    unknown = true;
                    if (!mayBeTrue) {
                        break;
                    }
                } else if ((Boolean) truth) {
                    return true;
                }
            }
            return unknown ? null : false;
        }
    }

    /** If any value is less than, greater than or other than the operand, then the least or the greatest is. */
    private Candidates extremes(Rows rows, StatementExecution execution) {
        Comparator<Object> order = collation.comparator(columns.get(0).type());
        NavigableMap<Object, @Nullable Object[]> ends = new TreeMap<>(order);
        List<@Nullable Object[]> kept = new ArrayList<>();
        rows.drain(row -> {
            if (row[0] != null) {
                ends.put(row[0], row);
                if (ends.size() > 2) {
                    ends.remove(ends.higherKey(ends.firstKey()));
                }
            } else if (kept.isEmpty()) {
                kept.add(row);
            }
        });
        kept.addAll(ends.values());
        return values -> scan(values, Rows.of(kept), true, execution);
    }

    private final class Hashed implements Candidates {
        private final StatementExecution execution;
        private final RowBuffer withNulls;
        private final RowIndex complete;

        Hashed(Rows rows, StatementExecution execution) {
            this.execution = execution;
            this.withNulls = new RowBuffer(execution.workspace());
            Rows noted = rows.transform(row -> {
                if (Arrays.asList(row).contains(null)) {
                    withNulls.add(row);
                }
                return row;
            });
            this.complete = new RowIndex(noted, key, execution, execution.workspace());
        }

        @Override
        public @Nullable Boolean compare(@Nullable Object[] values) {
            Object wanted = key.compute(values, execution);
            if (wanted == null) {
                return scan(values, withNulls.read().followedBy(complete::all), false, execution);
            }
            if (complete.contains(wanted)) {
                return true;
            }
            return scan(values, withNulls.read(), false, execution);
        }

        @Override
        public void close() {
            withNulls.close();
            complete.close();
        }
    }
}

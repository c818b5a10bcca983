package io.intarsia.federation.execute;

import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the calls that run at a site out of an operator's expressions, and computes each as a further column of its
 * input, for many rows at once. A call under CASE, AND, OR or COALESCE is made only for the rows that reach it.
 */
final class BatchedCalls {
    private static final int BATCH_ROWS = 1_000;
    private static final long BATCH_BYTES = 1 << 20;

    private final OperatorContext place;
    private final List<Column> columns;
    private final boolean enabled;
    private Operator input;

    /** The expressions are all those that will be passed to {@link #extract}. */
    BatchedCalls(Relation relation, Collection<Expression> expressions, OperatorContext place) {
        this.place = place;
        this.columns = new ArrayList<>(relation.columns());
        this.input = place.compile(relation);
        // A batch changes the order of volatile calls, and makes them for rows that a limit would never reach.
        this.enabled = expressions.stream().anyMatch(BatchedCalls::hasSiteCall)
                && !Relation.Lock.isLazyIn(relation)
                && expressions.stream().mapToLong(BatchedCalls::volatileNodes).sum() <= (place.stopsEarly() ? 0 : 1);
    }

    /** The expression, reading columns in place of its site calls. */
    Expression extract(Expression expression) {
        return extract(expression, Literal.TRUE);
    }

    /** Likewise for an expression that is evaluated only where {@code reached} is true. */
    Expression extract(Expression expression, Expression reached) {
        if (!enabled || !hasSiteCall(expression) || Expressions.isVolatile(reached)) {
            return expression;
        }
        List<Expression> earlier = new ArrayList<>();
        Expression result = expression.map(operand -> {
            Expression extracted = extract(operand, Expressions.and(reached, reaches(expression, earlier)));
            earlier.add(extracted);
            return extracted;
        });
        return result instanceof Expression.Call call && isSiteCall(call) ? addColumn(call, reached) : result;
    }

    /** The input with the columns added so far. */
    Operator input() {
        return input;
    }

    List<Column> columns() {
        return List.copyOf(columns);
    }

    /** The condition on which a node evaluates the operand that follows these. */
    private static Expression reaches(Expression node, List<Expression> earlier) {
        List<Expression> conditions = new ArrayList<>();
        for (int index = 0; index < earlier.size(); index++) {
            Expression operand = earlier.get(index);
            if (node instanceof Condition.And) {
                conditions.add(new Condition.Not(Expressions.isTrue(new Condition.Not(operand))));
            } else if (node instanceof Expression.Coalesce) {
                conditions.add(new Condition.IsNull(operand));
            } else if (node instanceof Condition.Or || (node instanceof Expression.Case && index % 2 == 0)) {
                boolean chosen = node instanceof Expression.Case && index == earlier.size() - 1;
                conditions.add(chosen ? Expressions.isTrue(operand) : new Condition.Not(Expressions.isTrue(operand)));
            }
        }
        return Expressions.and(conditions);
    }

    private Column addColumn(Expression.Call call, Expression reached) {
        ExpressionCompiler compiler = place.over(columns());
        Stage stage = new Stage(
                new RemoteFunctionCall(call, place),
                compiler.compile(reached),
                new RowEvaluator(call.operands(), compiler));
        Operator source = input;
        input = (execution, wanted) -> stage.apply(source.open(execution, wanted), wanted, execution);
        Column column = new Column(call.function().name(), call.type());
        columns.add(column);
        return column;
    }

    static boolean hasSiteCall(Expression expression) {
        return Expressions.anyNode(expression, BatchedCalls::isSiteCall);
    }

    static boolean isSiteCall(Expression node) {
        return node instanceof Expression.Call call && !call.function().runsInDriver();
    }

    private static long volatileNodes(Expression node) {
        boolean own = node instanceof Expression.Call call
                ? call.function().volatility() == ScalarFunction.Volatility.VOLATILE
                : node instanceof NestedQuery nested && Relations.isVolatile(nested.query());
        return (own ? 1 : 0)
                + node.operands().stream()
                        .mapToLong(BatchedCalls::volatileNodes)
                        .sum();
    }

    private record Stage(RemoteFunctionCall call, Evaluator reached, RowEvaluator arguments) {
        Rows apply(Rows rows, long wanted, StatementExecution execution) {
            Rows.Parts batches = new Rows.Parts() {
                private long remaining = wanted;

                @Override
                public @Nullable Rows next() {
                    List<@Nullable Object[]> batch = read(rows, Math.min(BATCH_ROWS, remaining));
                    remaining -= batch.size();
                    return batch.isEmpty() ? null : Rows.of(complete(batch, execution));
                }
            };
            return Rows.concat(batches).onClose(rows::close);
        }

        /** Rows with room for the result. */
        private static List<@Nullable Object[]> read(Rows rows, long count) {
            List<@Nullable Object[]> batch = new ArrayList<>();
            for (long bytes = 0; batch.size() < count && bytes < BATCH_BYTES; ) {
                var row = rows.next();
                if (row == null) {
                    break;
                }
                batch.add(Arrays.copyOf(row, row.length + 1));
                bytes += RowSizes.of(row);
            }
            return batch;
        }

        private List<@Nullable Object[]> complete(List<@Nullable Object[]> batch, StatementExecution execution) {
            var calling =
                    batch.stream().filter(row -> reached.holds(row, execution)).toList();
            var results = call.call(
                    calling.stream()
                            .map(row -> arguments.evaluate(row, execution))
                            .toList(),
                    execution);
            for (int index = 0; index < calling.size(); index++) {
                var row = calling.get(index);
                row[row.length - 1] = results.get(index)[0];
            }
            return batch;
        }
    }
}

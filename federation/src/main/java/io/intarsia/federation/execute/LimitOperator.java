package io.intarsia.federation.execute;

import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.Evaluator;
import org.jspecify.annotations.Nullable;

/** LIMIT, OFFSET and WITH TIES. The input is closed with the last row, which stops its sites. */
final class LimitOperator implements Operator {
    private final Operator input;
    private final Evaluator count;
    private final Evaluator offset;
    private final @Nullable RowOrder ties;

    LimitOperator(Relation.Limit limit, OperatorContext place) {
        this.input = place.stoppingEarly().compile(limit.input());
        this.count = place.scalar(limit.count());
        this.offset = place.scalar(limit.offset());
        this.ties = limit.ties().isEmpty()
                ? null
                : new RowOrder(RowOrder.ascending(limit.ties()), limit.columns(), place.collation());
    }

    @Override
    public Rows open(StatementExecution execution, long wanted) {
        long skipped = evaluate(offset, 0, "OFFSET", SqlState.INVALID_ROW_COUNT_IN_RESULT_OFFSET_CLAUSE, execution);
        long kept = evaluate(count, ALL, "LIMIT", SqlState.INVALID_ROW_COUNT_IN_LIMIT_CLAUSE, execution);
        if (kept == 0) {
            return Rows.NONE;
        }
        long needed = ties == null ? Math.min(kept, wanted) : wanted;
        return new Limited(input.open(execution, needed > ALL - skipped ? ALL : skipped + needed), skipped, kept);
    }

    private static long evaluate(
            Evaluator clause, long ifNull, String name, SqlState ifNegative, StatementExecution execution) {
        long value = clause.evaluate(RowEvaluator.NO_ROW, execution) instanceof Long number ? number : ifNull;
        if (value < 0) {
            throw ifNegative.error(name + " must not be negative");
        }
        return value;
    }

    private final class Limited implements Rows {
        private Rows rows;
        private long toSkip;
        private long toGive;
        private @Nullable Object[] last = RowEvaluator.NO_ROW;

        Limited(Rows rows, long toSkip, long toGive) {
            this.rows = rows;
            this.toSkip = toSkip;
            this.toGive = toGive;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            var row = rows.next();
            for (; row != null && toSkip > 0; toSkip--) {
                row = rows.next();
            }
            if (row == null || (toGive == 0 && ties != null && ties.compare(last, row) != 0)) {
                close();
                return null;
            }
            if (toGive > 0 && --toGive == 0) {
                last = row;
                if (ties == null) {
                    close();
                }
            }
            return row;
        }

        @Override
        public void close() {
            Rows finished = rows;
            rows = NONE;
            finished.close();
        }
    }
}

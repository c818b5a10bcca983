package io.intarsia.federation.execute;

import io.intarsia.federation.rows.DistinctRowSet;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** WITH RECURSIVE. A round runs only when the rows of the one before have all been read, so a limit ends it. */
final class RecursionOperator implements Operator {
    private final ExecutionSlot<SharedRowBuffer> lastRound = new ExecutionSlot<>();
    private final List<Column> columns;
    private final Operator anchor;
    private final Operator step;
    private final @Nullable RowKey distinctKey;

    RecursionOperator(Relation.Recursion recursion, OperatorContext place) {
        this.columns = recursion.columns();
        this.anchor = place.compile(recursion.anchor(), columns);
        this.step = place.askedLate().sharing(recursion.name(), lastRound).compile(recursion.step(), columns);
        this.distinctKey = recursion.all() ? null : RowKey.of(columns, columns, true);
    }

    @Override
    public Rows open(StatementExecution execution, long wanted) {
        Rounds rounds = new Rounds(execution);
        return rounds.record(anchor.open(execution))
                .followedBy(() -> Rows.concat(rounds))
                .onClose(rounds::close);
    }

    private final class Rounds implements Rows.Parts {
        private final StatementExecution execution;
        private final @Nullable DistinctRowSet seen;
        private RowBuffer current;

        Rounds(StatementExecution execution) {
            this.execution = execution;
            this.seen = distinctKey == null ? null : new DistinctRowSet(distinctKey, execution, execution.workspace());
            this.current = new RowBuffer(execution.workspace());
        }

        @Override
        public @Nullable Rows next() {
            RowBuffer previous = current;
            if (previous.size() == 0) {
                return null;
            }
            current = new RowBuffer(execution.workspace());
            lastRound.set(execution, new SharedRowBuffer(columns, previous));
            return record(step.open(execution)).onClose(previous::close);
        }

        Rows record(Rows round) {
            return round.transform(row -> {
                execution.checkCancelled();
                if (seen != null && !seen.add(row)) {
                    return null;
                }
                current.add(row);
                return row;
            });
        }

        void close() {
            current.close();
            if (seen != null) {
                seen.close();
            }
        }
    }
}

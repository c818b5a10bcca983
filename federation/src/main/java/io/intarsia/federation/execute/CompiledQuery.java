package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled plan. It is thread-safe and can be cached; in one execution it is open at most once at a time. */
public final class CompiledQuery {
    private final Relation plan;
    private final Operator root;
    private final List<FootprintCollector.Part> parts;

    private CompiledQuery(Relation plan, OperatorContext place) {
        this.plan = plan;
        this.root = place.compile(plan);
        this.parts = place.parts();
    }

    /** Compiles what the planner made. */
    public static CompiledQuery compile(Relation plan, Schema schema, LockOperatorFactory locking) {
        return new CompiledQuery(plan, OperatorContext.top(schema, locking));
    }

    public Relation plan() {
        return plan;
    }

    /** What the program will touch, given the execution's arguments. It asks no site, and fixes the choice of copies. */
    public StatementFootprint footprint(StatementExecution execution) {
        return FootprintCollector.of(parts, execution);
    }

    /** The plan's rows. Once the first has been read, each site that is asked only once has its query. */
    public Rows open(StatementExecution execution) {
        try {
            Rows rows = root.open(execution);
            execution.dispatcher().sendIfFew();
            return new Result(rows, execution);
        } catch (SqlError failure) {
            throw abandon(execution, failure);
        }
    }

    private static SqlError abandon(StatementExecution execution, SqlError failure) {
        execution.dispatcher().abandon(failure);
        return failure;
    }

    private static final class Result implements Rows {
        private final StatementExecution execution;
        private Rows rows;
        private boolean begun;

        Result(Rows rows, StatementExecution execution) {
            this.rows = rows;
            this.execution = execution;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            try {
                var row = rows.next();
                if (row == null) {
                    close();
                } else if (!begun) {
                    begun = true;
                    // Otherwise a query sent from the background might see the transaction's next statement.
                    execution.dispatcher().settle();
                }
                return row;
            } catch (SqlError failure) {
                throw abandon(execution, failure);
            }
        }

        @Override
        public void close() {
            Rows finished = rows;
            rows = NONE;
            finished.close();
        }
    }
}

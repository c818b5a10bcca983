package io.intarsia.federation.session;

import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.execute.DirectRead;
import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.execute.Program;
import io.intarsia.federation.write.RowLocks;
import io.intarsia.federation.write.WriteProgram;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.xa.isolation.Footprint;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A query or write that is ready to run, for any arguments of the same types. It is thread-safe.
 *
 * @param direct the shorter way that some arguments open to a query, if there is one
 * @param heading null if it gives no rows
 * @param effect how to name it if it writes or locks, else null
 * @param mustFinish whether it has to run to its end even if its rows are not all read
 * @param limited null unless it is a query that locks rows
 */
record Plan(
        Snapshot schema,
        Binding binding,
        @Nullable Program query,
        @Nullable DirectRead direct,
        @Nullable WriteProgram write,
        @Nullable Heading heading,
        @Nullable String effect,
        boolean mustFinish,
        @Nullable LimitedPlans limited) {

    /** The sample values steer the estimates, never the results. */
    static Plan of(Binding binding, Snapshot schema, @Nullable Object[] samples) {
        return of(binding, schema, new Planner(schema, schema.statistics(), Arrays.asList(samples)));
    }

    static Plan of(Binding binding, Snapshot schema, Planner planner) {
        BoundStatement statement = binding.statement();
        if (WriteProgram.writes(statement)) {
            Heading heading = binding.givesRows() ? Heading.of(statement) : null;
            String effect =
                    statement.body() instanceof Write write ? write.kind().name() : "SELECT";
            return new Plan(
                    schema,
                    binding,
                    null,
                    null,
                    WriteProgram.compile(statement, schema, planner::plan),
                    heading,
                    effect,
                    true,
                    null);
        }
        return ofQuery(binding, schema, planner, (Relation) statement.body());
    }

    static Plan ofQuery(Binding binding, Snapshot schema, Planner planner, Relation relation) {
        Heading heading = binding.givesRows() ? Heading.of(binding.statement()) : null;
        boolean locks = Relations.anyNode(relation, node -> node instanceof Relation.Lock);
        Relation planned = planner.plan(relation);
        RowLocks locking = new RowLocks(schema);
        return new Plan(
                schema,
                binding,
                Program.compile(planned, schema, locking),
                DirectRead.of(planned, schema, locking).orElse(null),
                null,
                heading,
                locks ? "SELECT FOR UPDATE" : null,
                locks || Relations.isVolatile(relation),
                locks ? new LimitedPlans(binding, schema, planned) : null);
    }

    /** The plan for an application that reads at most so many rows. */
    Plan upTo(long maxRows) {
        return limited == null ? this : limited.upTo(maxRows).orElse(this);
    }

    Footprint footprint(Execution execution) {
        return write != null
                ? write.footprint(execution)
                : Objects.requireNonNull(query).footprint(execution);
    }
}

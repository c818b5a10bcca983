package io.intarsia.federation.session;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.SingleSiteRead;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.CompiledWrite;
import io.intarsia.federation.write.RowLockOperatorFactory;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.xa.isolation.StatementFootprint;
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
record ExecutablePlan(
        SchemaSnapshot schema,
        ParameterBinding binding,
        @Nullable CompiledQuery query,
        @Nullable SingleSiteRead direct,
        @Nullable CompiledWrite write,
        @Nullable ResultColumns heading,
        @Nullable String effect,
        boolean mustFinish,
        @Nullable LimitedPlans limited) {

    /** The sample values steer the estimates, never the results. */
    static ExecutablePlan of(ParameterBinding binding, SchemaSnapshot schema, @Nullable Object[] samples) {
        return of(binding, schema, new Planner(schema, schema.statistics(), Arrays.asList(samples)));
    }

    static ExecutablePlan of(ParameterBinding binding, SchemaSnapshot schema, Planner planner) {
        BoundStatement statement = binding.statement();
        if (CompiledWrite.writes(statement)) {
            ResultColumns heading = binding.givesRows() ? ResultColumns.of(statement) : null;
            String effect =
                    statement.body() instanceof Write write ? write.kind().name() : "SELECT";
            return new ExecutablePlan(
                    schema,
                    binding,
                    null,
                    null,
                    CompiledWrite.compile(statement, schema, planner::plan),
                    heading,
                    effect,
                    true,
                    null);
        }
        return ofQuery(binding, schema, planner, (Relation) statement.body());
    }

    static ExecutablePlan ofQuery(ParameterBinding binding, SchemaSnapshot schema, Planner planner, Relation relation) {
        ResultColumns heading = binding.givesRows() ? ResultColumns.of(binding.statement()) : null;
        boolean locks = Relations.anyNode(relation, node -> node instanceof Relation.Lock);
        Relation planned = planner.plan(relation);
        RowLockOperatorFactory locking = new RowLockOperatorFactory(schema);
        return new ExecutablePlan(
                schema,
                binding,
                CompiledQuery.compile(planned, schema, locking),
                SingleSiteRead.of(planned, schema, locking).orElse(null),
                null,
                heading,
                locks ? "SELECT FOR UPDATE" : null,
                locks || Relations.isVolatile(relation),
                locks ? new LimitedPlans(binding, schema, planned) : null);
    }

    /** The plan for an application that reads at most so many rows. */
    ExecutablePlan upTo(long maxRows) {
        return limited == null ? this : limited.upTo(maxRows).orElse(this);
    }

    StatementFootprint footprint(StatementExecution execution) {
        return write != null
                ? write.footprint(execution)
                : Objects.requireNonNull(query).footprint(execution);
    }
}

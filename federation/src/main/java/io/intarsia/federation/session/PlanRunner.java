package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.SingleSiteRead;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.CompiledWrite;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** Runs a session's queries and writes, and looks after the one result that may still be streaming. */
final class PlanRunner {
    private static final int USUAL_BATCH = 256;

    /** A result of no more rows than this is read whole whatever the fetch size, which frees the sites at once. */
    private static final int SMALLEST_BATCH = SingleSiteRead.MOST_ROWS;

    private static final int LARGEST_BATCH = 10_000;

    private final SessionTransaction transaction;
    private final SessionFunctionState functions;
    private final StatementExecution.Context context;
    private final Lock lock;
    private @Nullable ResultStream stream;
    private volatile int networkTimeoutMillis;

    PlanRunner(Federation federation, SessionTransaction transaction, SessionFunctionState functions, Lock lock) {

        this.transaction = transaction;
        this.functions = functions;
        this.context = new StatementExecution.Context(
                federation.sites(), federation.layout().queries(), functions);
        this.lock = lock;
    }

    void setNetworkTimeout(int milliseconds) {
        networkTimeoutMillis = milliseconds;
    }

    /** The result that still reads from the sites, if any. Outside a block the transaction ends when it does. */
    @Nullable
    ResultStream stream() {
        return stream;
    }

    /** Starts the clock of a statement, which is alone if it is the whole of its transaction. */
    StatementRun start(StatementRequest request, SchemaSnapshot schema, @Nullable Object[] values, boolean alone) {

        StatementExecution execution = new StatementExecution(
                context, transaction.atSites(alone), transaction.clock(), transaction.statementStart(), values);
        long timeout = shorter(
                TimeUnit.SECONDS.toMillis(request.timeoutSeconds()),
                transaction.settings().now().timeoutMillis());
        return new StatementRun(request, schema, execution, functions, shorter(timeout, networkTimeoutMillis));
    }

    /**
     * Runs a statement. Only the last of a request may leave its result streaming.
     *
     * @param guard null if the caller has just seen that the sites are as the plan assumes
     */
    StatementResult run(
            ExecutablePlan plan,
            @Nullable Object[] values,
            StatementRequest request,
            boolean alone,
            boolean mayStream,
            @Nullable GuardedAttempt guard) {
        StatementRun run = start(request, plan.schema(), values, alone);
        try {
            SingleSiteRead.Target target =
                    plan.direct() == null ? null : plan.direct().target(run.execution());
            if (target != null) {
                begin(run, plan, target.footprint(), guard);
                List<@Nullable Object[]> rows = target.read(run.execution());
                run.close();
                return StatementResult.query(ResultCursor.of(Objects.requireNonNull(plan.heading()), rows));
            }
            begin(run, plan, plan.footprint(run.execution()), guard);
            if (plan.write() != null) {
                return written(plan, plan.write().run(run.execution()), run).get(0);
            }
            Rows rows = Objects.requireNonNull(plan.query()).open(run.execution());
            return StatementResult.query(cursor(plan, rows, run, mayStream && !plan.mustFinish()));
        } catch (RuntimeException | Error failure) {
            run.close();
            throw failure;
        }
    }

    /** Runs a write once for each set of values, as one statement; or nothing if it cannot be done so. */
    Optional<List<StatementResult>> runBatch(
            ExecutablePlan plan, List<@Nullable Object[]> valueSets, StatementRequest request, GuardedAttempt guard) {
        CompiledWrite write = plan.write();
        if (write == null) {
            return Optional.empty();
        }
        try (StatementRun run = start(request, plan.schema(), valueSets.get(0), false)) {
            return write.batchFootprint(run.execution(), valueSets).map(footprint -> {
                begin(run, plan, footprint, guard);
                return written(plan, write.runBatch(run.execution(), valueSets), run);
            });
        }
    }

    /** Begins the statement at its sites, and returns what it will touch. */
    StatementFootprint begin(StatementRun run, ExecutablePlan plan) {
        StatementFootprint footprint = plan.footprint(run.execution());
        begin(run, plan, footprint, null);
        return footprint;
    }

    private void begin(
            StatementRun run, ExecutablePlan plan, StatementFootprint footprint, @Nullable GuardedAttempt guard) {
        if (plan.effect() != null) {
            transaction.requireWritable(plan.effect());
        }
        if (plan.write() != null) {
            transaction.recordLayout();
        }
        if (plan.mustFinish()) {
            transaction.expectEffects();
        }
        if (guard != null) {
            guard.begin(footprint, run.execution().transaction().options().autoCommit());
            run.execution().client().guardWith(guard);
        }
        run.begin(footprint, transaction.settings().now().forSites());
    }

    /** One result for each count. The first has the rows, if there are any. */
    private List<StatementResult> written(ExecutablePlan plan, CompiledWrite.Result outcome, StatementRun run) {
        ResultCursor rows = null;
        if (plan.heading() == null) {
            run.close();
        } else {
            rows = cursor(plan, outcome.rows(), run, false);
        }
        boolean asKeys =
                run.request().keyColumns() != null && plan.binding().statement().body() instanceof Write;
        StatementResult first =
                rows == null || asKeys ? new StatementResult(outcome.counts()[0], rows) : StatementResult.query(rows);
        if (outcome.counts().length == 1) {
            return List.of(first);
        }
        List<StatementResult> results = new ArrayList<>(List.of(first));
        Arrays.stream(outcome.counts()).skip(1).forEach(count -> results.add(new StatementResult(count, null)));
        return results;
    }

    /** Reads the first batch, and ends the run unless more rows are left to stream. */
    private ResultCursor cursor(ExecutablePlan plan, Rows rows, StatementRun run, boolean mayStream) {
        ResultColumns heading = Objects.requireNonNull(plan.heading());
        int fetchSize = run.request().fetchSize();
        int batchSize = fetchSize == 0 ? USUAL_BATCH : Math.max(SMALLEST_BATCH, Math.min(fetchSize, LARGEST_BATCH));
        List<@Nullable Object[]> first = take(rows, batchSize);
        if (first.size() < batchSize) {
            rows.close();
            run.close();
            return ResultCursor.of(heading, first);
        }
        boolean streams = mayStream && !run.blocksCommits();
        ResultStream result =
                new ResultStream(heading, first, new Reading(rows, run, streams), lock, context.settings());
        if (streams) {
            run.execution().stopTimer();
            stream = result;
        } else {
            result.detach();
        }
        return result;
    }

    private static List<@Nullable Object[]> take(Rows rows, int count) {
        List<@Nullable Object[]> taken = new ArrayList<>();
        for (var row = rows.next(); row != null; row = taken.size() < count ? rows.next() : null) {
            taken.add(row);
        }
        return taken;
    }

    private static long shorter(long timeout, long other) {
        return timeout == 0 || other == 0 ? timeout + other : Math.min(timeout, other);
    }

    /** The rest of a run's rows. If they outlive their request, they have to do what the request would have done at its end. */
    private final class Reading implements ResultStream.Source {
        private final Rows rows;
        private final StatementRun run;
        private final boolean outlivesRequest;

        Reading(Rows rows, StatementRun run, boolean outlivesRequest) {
            this.rows = rows;
            this.run = run;
            this.outlivesRequest = outlivesRequest;
        }

        @Override
        public List<@Nullable Object[]> read(int count) {
            if (!outlivesRequest) {
                return take(rows, count);
            }
            run.startTimer();
            try {
                List<@Nullable Object[]> taken = take(rows, count);
                run.execution().stopTimer();
                return taken;
            } catch (SqlError failure) {
                if (!run.schema().guards().reportsChange(failure)) {
                    throw failure;
                }
                transaction.refresh(run.schema());
                throw GuardedAttempt.outdated(failure);
            }
        }

        @Override
        public void finish() {
            try (run) {
                rows.close();
            } catch (RuntimeException | Error failure) {
                fail();
                throw failure;
            }
            if (outlivesRequest) {
                stream = null;
                transaction.commitUnlessInBlock();
            }
        }

        @Override
        public void fail() {
            run.close();
            if (outlivesRequest) {
                stream = null;
                transaction.fail();
            }
        }
    }
}

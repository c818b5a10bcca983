package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.execute.DirectRead;
import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.WriteProgram;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.xa.isolation.Footprint;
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
    private static final int SMALLEST_BATCH = DirectRead.MOST_ROWS;

    private static final int LARGEST_BATCH = 10_000;

    private final SessionTransaction transaction;
    private final SessionFunctions functions;
    private final Execution.Context context;
    private final Lock lock;
    private @Nullable ResultStream stream;
    private volatile int networkTimeoutMillis;

    PlanRunner(Federation federation, SessionTransaction transaction, SessionFunctions functions, Lock lock) {

        this.transaction = transaction;
        this.functions = functions;
        this.context =
                new Execution.Context(federation.sites(), federation.layout().queries(), functions);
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
    Run start(Request request, Snapshot schema, @Nullable Object[] values, boolean alone) {

        Execution execution = new Execution(
                context, transaction.atSites(alone), transaction.clock(), transaction.statementStart(), values);
        long timeout = shorter(
                TimeUnit.SECONDS.toMillis(request.timeoutSeconds()),
                transaction.settings().now().timeoutMillis());
        return new Run(request, schema, execution, functions, shorter(timeout, networkTimeoutMillis));
    }

    /**
     * Runs a statement. Only the last of a request may leave its result streaming.
     *
     * @param guard null if the caller has just seen that the sites are as the plan assumes
     */
    Result run(
            Plan plan,
            @Nullable Object[] values,
            Request request,
            boolean alone,
            boolean mayStream,
            @Nullable GuardedAttempt guard) {
        Run run = start(request, plan.schema(), values, alone);
        try {
            DirectRead.Target target =
                    plan.direct() == null ? null : plan.direct().target(run.execution());
            if (target != null) {
                begin(run, plan, target.footprint(), guard);
                List<@Nullable Object[]> rows = target.read(run.execution());
                run.close();
                return Result.query(Cursor.of(Objects.requireNonNull(plan.heading()), rows));
            }
            begin(run, plan, plan.footprint(run.execution()), guard);
            if (plan.write() != null) {
                return written(plan, plan.write().run(run.execution()), run).get(0);
            }
            Rows rows = Objects.requireNonNull(plan.query()).open(run.execution());
            return Result.query(cursor(plan, rows, run, mayStream && !plan.mustFinish()));
        } catch (RuntimeException | Error failure) {
            run.close();
            throw failure;
        }
    }

    /** Runs a write once for each set of values, as one statement; or nothing if it cannot be done so. */
    Optional<List<Result>> runBatch(
            Plan plan, List<@Nullable Object[]> valueSets, Request request, GuardedAttempt guard) {
        WriteProgram write = plan.write();
        if (write == null) {
            return Optional.empty();
        }
        try (Run run = start(request, plan.schema(), valueSets.get(0), false)) {
            return write.batchFootprint(run.execution(), valueSets).map(footprint -> {
                begin(run, plan, footprint, guard);
                return written(plan, write.runBatch(run.execution(), valueSets), run);
            });
        }
    }

    /** Begins the statement at its sites, and returns what it will touch. */
    Footprint begin(Run run, Plan plan) {
        Footprint footprint = plan.footprint(run.execution());
        begin(run, plan, footprint, null);
        return footprint;
    }

    private void begin(Run run, Plan plan, Footprint footprint, @Nullable GuardedAttempt guard) {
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
    private List<Result> written(Plan plan, WriteProgram.Result outcome, Run run) {
        Cursor rows = null;
        if (plan.heading() == null) {
            run.close();
        } else {
            rows = cursor(plan, outcome.rows(), run, false);
        }
        boolean asKeys =
                run.request().keyColumns() != null && plan.binding().statement().body() instanceof Write;
        Result first = rows == null || asKeys ? new Result(outcome.counts()[0], rows) : Result.query(rows);
        if (outcome.counts().length == 1) {
            return List.of(first);
        }
        List<Result> results = new ArrayList<>(List.of(first));
        Arrays.stream(outcome.counts()).skip(1).forEach(count -> results.add(new Result(count, null)));
        return results;
    }

    /** Reads the first batch, and ends the run unless more rows are left to stream. */
    private Cursor cursor(Plan plan, Rows rows, Run run, boolean mayStream) {
        Heading heading = Objects.requireNonNull(plan.heading());
        int fetchSize = run.request().fetchSize();
        int batchSize = fetchSize == 0 ? USUAL_BATCH : Math.max(SMALLEST_BATCH, Math.min(fetchSize, LARGEST_BATCH));
        List<@Nullable Object[]> first = take(rows, batchSize);
        if (first.size() < batchSize) {
            rows.close();
            run.close();
            return Cursor.of(heading, first);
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
        private final Run run;
        private final boolean outlivesRequest;

        Reading(Rows rows, Run run, boolean outlivesRequest) {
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

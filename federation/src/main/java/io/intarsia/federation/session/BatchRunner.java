package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.sql.parse.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the entries of a JDBC batch in order. Neighbours that have the same plan go to the sites together. */
final class BatchRunner {
    private record Waiting(RequestText.Part part, StatementRequest entry, PlanCache.Call call) {}

    private final StatementRequest request;
    private final StatementDispatcher dispatcher;
    private final PlanRunner runner;
    private final SchemaRetry retry;
    private final List<StatementResult> results = new ArrayList<>();
    private final List<Waiting> waiting = new ArrayList<>();
    private final List<@Nullable Object[]> keys = new ArrayList<>();
    private @Nullable ResultColumns keyHeading;

    BatchRunner(StatementRequest request, StatementDispatcher dispatcher, PlanRunner runner, SchemaRetry retry) {
        this.request = request;
        this.dispatcher = dispatcher;
        this.runner = runner;
        this.retry = retry;
    }

    /** Adds a count for each entry. The first comes with the generated keys of all. */
    void runInto(List<StatementResult> counts) {
        for (StatementRequest entry : request.entries()) {
            List<RequestText.Part> parts = entry.text().parts();
            if (parts.size() == 1 && parts.get(0).kind() == StatementKind.WRITE) {
                enqueue(parts.get(0), entry);
            } else {
                flush();
                runSingly(parts, entry);
            }
        }
        flush();
        if (keyHeading != null) {
            results.set(0, new StatementResult(results.get(0).count(), ResultCursor.of(keyHeading, keys)));
        }
        counts.addAll(results);
    }

    private void enqueue(RequestText.Part part, StatementRequest entry) {
        PlanCache.Call call;
        try {
            dispatcher.admit(part);
            call = dispatcher.plan(part, entry);
        } catch (SqlError failure) {
            flush(); // The failure of an earlier entry comes first.
            throw failure;
        }
        if (!waiting.isEmpty() && !call.plan().equals(waiting.get(0).call().plan())) {
            flush();
        }
        waiting.add(new Waiting(part, entry, call));
    }

    private void flush() {
        Optional<List<StatementResult>> together = waiting.size() < 2 ? Optional.empty() : runTogether();
        together.ifPresentOrElse(
                all -> all.forEach(this::record),
                () -> waiting.forEach(
                        each -> record(dispatcher.runPlanned(each.part(), each.entry(), request, false, false))));
        waiting.clear();
    }

    /** Nothing if the entries have to run one by one. */
    private Optional<List<StatementResult>> runTogether() {
        List<PlanCache.Call> calls = waiting.stream().map(Waiting::call).toList();
        for (int attempt = 0; ; attempt++) {
            ExecutablePlan plan = calls.get(0).plan();
            if (attempt > 0 && !calls.stream().allMatch(call -> call.plan().equals(plan))) {
                return Optional.empty();
            }
            GuardedAttempt guard = retry.attempt(plan, attempt);
            try {
                return runner.runBatch(
                        plan, calls.stream().map(PlanCache.Call::values).toList(), request, guard);
            } catch (SqlError failure) {
                if (!retry.shouldRepeat(plan, guard, failure, attempt)) {
                    throw failure;
                }
                calls = waiting.stream()
                        .map(each -> dispatcher.plan(each.part(), each.entry()))
                        .toList();
            }
        }
    }

    private void runSingly(List<RequestText.Part> parts, StatementRequest entry) {
        record(dispatcher.run(parts.get(0), entry, false, false));
        parts.stream()
                .skip(1)
                .forEach(part -> dispatcher.run(part, entry, false, false).close());
    }

    private void record(StatementResult result) {
        ResultCursor rows = result.rows();
        if (rows != null && !result.isQuery()) {
            keyHeading = rows.heading();
            rows.drain(keys::add);
        }
        result.close();
        results.add(new StatementResult(Math.max(result.count(), 0), null));
    }
}

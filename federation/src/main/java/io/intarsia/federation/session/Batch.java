package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.normalize.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the entries of a JDBC batch in order. Neighbours that have the same plan go to the sites together. */
final class Batch {
    private final Request request;
    private final Dispatcher dispatcher;
    private final PlanRunner runner;
    private final List<Result> results = new ArrayList<>();
    private final List<@Nullable Object[]> waiting = new ArrayList<>();
    private final List<@Nullable Object[]> keys = new ArrayList<>();
    private @Nullable Plan plan;
    private @Nullable Heading keyHeading;

    Batch(Request request, Dispatcher dispatcher, PlanRunner runner) {
        this.request = request;
        this.dispatcher = dispatcher;
        this.runner = runner;
    }

    /** Adds a count for each entry. The first comes with the generated keys of all. */
    void runInto(List<Result> counts) {
        for (Request entry : request.entries()) {
            List<SqlText.Part> parts = entry.text().parts();
            if (parts.size() == 1 && parts.get(0).kind() == StatementKind.WRITE) {
                enqueue(parts.get(0), entry);
            } else {
                flush();
                runSingly(parts, entry);
            }
        }
        flush();
        if (keyHeading != null) {
            results.set(0, new Result(results.get(0).count(), Cursor.of(keyHeading, keys)));
        }
        counts.addAll(results);
    }

    private void enqueue(SqlText.Part part, Request entry) {
        PlanCache.Call call;
        try {
            dispatcher.admit(part);
            call = dispatcher.plan(part, entry);
        } catch (SqlError failure) {
            flush(); // The failure of an earlier entry comes first.
            throw failure;
        }
        if (!call.plan().equals(plan)) {
            flush();
            plan = call.plan();
        }
        waiting.add(call.values());
    }

    private void flush() {
        Plan shared = plan;
        if (shared == null || waiting.isEmpty()) {
            return;
        }
        Optional<List<Result>> together =
                waiting.size() == 1 ? Optional.empty() : runner.runBatch(shared, waiting, request);
        together.ifPresentOrElse(
                all -> all.forEach(this::record),
                () -> waiting.forEach(values -> record(runner.run(shared, values, request, false, false))));
        waiting.clear();
    }

    private void runSingly(List<SqlText.Part> parts, Request entry) {
        record(dispatcher.run(parts.get(0), entry, false, false));
        parts.stream()
                .skip(1)
                .forEach(part -> dispatcher.run(part, entry, false, false).close());
    }

    private void record(Result result) {
        Cursor rows = result.rows();
        if (rows != null && !result.isQuery()) {
            keyHeading = rows.heading();
            rows.drain(keys::add);
        }
        result.close();
        results.add(new Result(Math.max(result.count(), 0), null));
    }
}

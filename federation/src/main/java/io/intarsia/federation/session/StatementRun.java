package io.intarsia.federation.session;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One statement from its start until it needs the sites no more. A statement that DDL needs runs inside that of the DDL. */
final class StatementRun implements AutoCloseable {
    private final StatementRequest request;
    private final SchemaSnapshot schema;
    private final StatementExecution execution;
    private final SessionFunctionState functions;
    private final @Nullable StatementRun outer;
    private final long timeoutMillis;
    private @Nullable StatementScope scope;

    /** A timeout of 0 means none. */
    StatementRun(
            StatementRequest request,
            SchemaSnapshot schema,
            StatementExecution execution,
            SessionFunctionState functions,
            long timeoutMillis) {
        this.request = request;
        this.schema = schema;
        this.execution = execution;
        this.functions = functions;
        this.outer = functions.running();
        this.timeoutMillis = timeoutMillis;
        // The canceller marks the request and then looks for its run. Here it is the reverse, so one of the two
        // cancels.
        functions.setRunning(this);
        if (request.isCancelled()) {
            execution.cancel();
        }
        startTimer();
    }

    StatementRequest request() {
        return request;
    }

    SchemaSnapshot schema() {
        return schema;
    }

    StatementExecution execution() {
        return execution;
    }

    void begin(StatementFootprint footprint, Map<String, String> settings) {
        execution.checkCancelled();
        scope = execution.transaction().beginStatement(footprint, settings);
    }

    boolean blocksCommits() {
        return scope != null && scope.blocksCommits();
    }

    void startTimer() {
        if (timeoutMillis > 0) {
            execution.startTimer(Duration.ofMillis(timeoutMillis));
        }
    }

    @Override
    public void close() {
        try {
            execution.close();
        } finally {
            functions.setRunning(outer);
            if (scope != null) {
                scope.close();
            }
        }
    }
}

package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.define.DdlQueryRunner;
import io.intarsia.federation.define.DdlTransaction;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaStatement;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hands DDL and ANALYZE to the catalog, and runs the queries and writes that they need. */
final class DdlRunner implements DdlQueryRunner {
    private final StatementRequest request;
    private final SessionTransaction transaction;
    private final PlanRunner runner;
    private @Nullable StatementExecution execution;

    DdlRunner(StatementRequest request, SessionTransaction transaction, PlanRunner runner) {
        this.request = request;
        this.transaction = transaction;
        this.runner = runner;
    }

    StatementResult run(SchemaStatement statement, boolean alone) {
        try (StatementRun run = runner.start(request, transaction.schema(), new Object[0], false)) {
            execution = run.execution();
            execution.checkCancelled();
            DdlTransaction.Outcome outcome = transaction
                    .schemaChanges(alone)
                    .run(statement, transaction.settings().now().forSites(), this);
            outcome.notices().forEach(notice -> request.notice(SqlState.SUCCESSFUL_COMPLETION, notice));
            return new StatementResult(outcome.count(), null);
        }
    }

    @Override
    public List<@Nullable Object[]> query(String sql, SchemaSnapshot schema) {
        return Objects.requireNonNull(execute(sql, schema).rows()).toList();
    }

    @Override
    public long update(String sql, SchemaSnapshot schema) {
        return execute(sql, schema).count();
    }

    @Override
    public StatementExecution execution() {
        return Objects.requireNonNull(execution);
    }

    private StatementResult execute(String sql, SchemaSnapshot schema) {
        Object[] none = {};
        ExecutablePlan plan =
                ExecutablePlan.of(new ParameterBinding(Parser.command(sql), List.of(), null, schema), schema, none);
        return runner.run(plan, none, request, false, false, null);
    }
}

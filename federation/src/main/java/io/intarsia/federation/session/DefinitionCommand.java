package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.define.SchemaChanges;
import io.intarsia.federation.define.Statements;
import io.intarsia.federation.execute.Execution;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaStatement;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hands DDL and ANALYZE to the catalog, and runs the queries and writes that they need. */
final class DefinitionCommand implements Statements {
    private final Request request;
    private final SessionTransaction transaction;
    private final PlanRunner runner;
    private @Nullable Execution execution;

    DefinitionCommand(Request request, SessionTransaction transaction, PlanRunner runner) {
        this.request = request;
        this.transaction = transaction;
        this.runner = runner;
    }

    Result run(SchemaStatement statement, boolean alone) {
        try (Run run = runner.start(request, transaction.schema(), new Object[0], false)) {
            execution = run.execution();
            execution.checkCancelled();
            SchemaChanges.Outcome outcome = transaction
                    .schemaChanges(alone)
                    .run(statement, transaction.settings().now().forSites(), this);
            outcome.notices().forEach(notice -> request.notice(SqlState.SUCCESSFUL_COMPLETION, notice));
            return new Result(outcome.count(), null);
        }
    }

    @Override
    public List<@Nullable Object[]> query(String sql, Snapshot schema) {
        return Objects.requireNonNull(execute(sql, schema).rows()).toList();
    }

    @Override
    public long update(String sql, Snapshot schema) {
        return execute(sql, schema).count();
    }

    @Override
    public Execution execution() {
        return Objects.requireNonNull(execution);
    }

    private Result execute(String sql, Snapshot schema) {
        Object[] none = {};
        Plan plan = Plan.of(new Binding(Parser.command(sql), List.of(), null, schema), schema, none);
        return runner.run(plan, none, request, false, false, null);
    }
}

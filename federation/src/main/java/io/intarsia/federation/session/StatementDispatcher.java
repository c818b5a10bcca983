package io.intarsia.federation.session;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.StatementKind;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SettingStatement;
import io.intarsia.sql.syntax.Statement;
import io.intarsia.sql.syntax.TransactionStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Takes the statements of a request, each to the part of the driver that runs its kind. */
final class StatementDispatcher {
    private final Federation federation;
    private final SessionTransaction transaction;
    private final SessionFunctionState functions;
    private final PlanRunner runner;
    private final SchemaRetry retry;
    private volatile boolean autoCommit = true;
    private volatile boolean readOnly;

    StatementDispatcher(
            Federation federation,
            SessionTransaction transaction,
            SessionFunctionState functions,
            PlanRunner runner,
            SchemaRetry retry) {
        this.federation = federation;
        this.transaction = transaction;
        this.functions = functions;
        this.runner = runner;
        this.retry = retry;
    }

    boolean autoCommit() {
        return autoCommit;
    }

    void setAutoCommit(boolean enabled) {
        autoCommit = enabled;
    }

    boolean isReadOnly() {
        return readOnly;
    }

    void setReadOnly(boolean enabled) {
        readOnly = enabled;
    }

    /** Runs the request and, outside a block, commits it as a whole. */
    List<StatementResult> run(StatementRequest request) {
        List<StatementResult> results = new ArrayList<>(1);
        try {
            if (request.entries().isEmpty()) {
                List<RequestText.Part> parts = request.text().parts();
                for (int i = 0; i < parts.size(); i++) {
                    results.add(run(parts.get(i), request, parts.size() == 1, i == parts.size() - 1));
                }
            } else {
                new BatchRunner(request, this, runner, retry).runInto(results);
            }
            if (runner.stream() == null) {
                transaction.commitUnlessInBlock();
            }
            return results;
        } catch (SqlError failure) {
            results.forEach(StatementResult::close);
            throw transaction.withLogicalNames(failure);
        } catch (RuntimeException | Error failure) {
            results.forEach(StatementResult::close);
            throw failure;
        }
    }

    /** Runs one statement, which may be the only one of its request, or the last. */
    StatementResult run(RequestText.Part part, StatementRequest request, boolean only, boolean last) {
        admit(part);
        try {
            return dispatch(part, request, only, last);
        } catch (SqlError failure) {
            throw failure.position() == 0
                    ? failure
                    : failure.withPosition(failure.position() + request.text().offsetOf(part));
        }
    }

    /** A handler of the block may read the failure. */
    private StatementResult runInBlock(RequestText.Part part, StatementRequest request) {
        try {
            return dispatch(part, request, false, false);
        } catch (SqlError failure) {
            throw transaction.withLogicalNames(failure).with(ErrorField.POSITION, null);
        }
    }

    private StatementResult dispatch(RequestText.Part part, StatementRequest request, boolean only, boolean last) {
        boolean alone = only && !transaction.inBlock();
        if (part.isPlanned()) {
            return runPlanned(part, request, request, alone, last);
        }
        if (part.kind() == StatementKind.DEFINITION || part.kind() == StatementKind.EXPLAIN) {
            // What these run is not guarded, and they are in no hurry.
            federation.catalog().recheck();
        }
        if (part.kind() == StatementKind.DEFINITION) {
            transaction.requireWritable(part.verb());
        }
        Statement statement =
                Parser.statement(part.unlifted(), federation.layout().name());
        if (statement instanceof TransactionStatement command) {
            return new TransactionStatementRunner(request, transaction).run(command);
        } else if (statement instanceof SettingStatement command) {
            return new SettingRunner(request, transaction, functions).run(command);
        } else if (statement instanceof SchemaStatement command) {
            return new DdlRunner(request, transaction, runner).run(command, alone);
        } else if (statement instanceof Statement.Explain explain) {
            return withSchema(new ExplainRunner(
                            explain, request.arguments(part, List.of()), request, transaction, runner)::bind)
                    .get();
        } else if (statement instanceof Statement.Do block) {
            return new DoBlockRunner(request, transaction, inner -> runInBlock(inner, request)).run(block);
        } else if (statement instanceof Statement.Empty) {
            return StatementResult.DONE;
        }
        throw SqlError.unsupported(part.verb());
    }

    /** Opens the block of manual commit, and lets only the end of a failed transaction pass. */
    void admit(RequestText.Part part) {
        federation.monitor().statements.increment();
        transaction.startStatement();
        if (!autoCommit && !transaction.inBlock()) {
            transaction.openBlock();
            if (readOnly) {
                transaction.change(KnownSettings.TRANSACTION_READ_ONLY, "on", true);
            }
        }
        if (part.kind() != StatementKind.TRANSACTION
                && part.kind() != StatementKind.EMPTY
                && part.kind() != StatementKind.INVALID) {
            transaction.requireSound();
        }
    }

    /** As {@link #withSchema} would, without its frames on the way of every statement. */
    PlanCache.Call plan(RequestText.Part part, StatementRequest request) {
        SchemaSnapshot schema = transaction.schema();
        try {
            return federation
                    .plans()
                    .find(part, request, schema, transaction.clock())
                    .upTo(request.maxRows());
        } catch (SqlError failure) {
            return federation
                    .plans()
                    .find(part, request, newerThan(schema, failure), transaction.clock())
                    .upTo(request.maxRows());
        }
    }

    /** Binds something, and once more if it fails on what another program has only just changed. */
    <T> T withSchema(Function<SchemaSnapshot, T> binding) {
        SchemaSnapshot schema = transaction.schema();
        try {
            return binding.apply(schema);
        } catch (SqlError failure) {
            return binding.apply(newerThan(schema, failure));
        }
    }

    private SchemaSnapshot newerThan(SchemaSnapshot schema, SqlError failure) {
        if (!retry.hasNewerSchema(schema, failure)) {
            throw failure;
        }
        return transaction.schema();
    }

    /**
     * Runs a query or write, and runs it again where nobody can tell. A plain read that finds a site down is planned
     * around it, and any statement is planned anew if a site's table is no longer as it was.
     *
     * @param entry what has the arguments: the request itself, or an entry of its batch
     */
    StatementResult runPlanned(
            RequestText.Part part, StatementRequest entry, StatementRequest request, boolean alone, boolean last) {
        SqlError earlier = null;
        for (int attempt = 0; ; attempt++) {
            PlanCache.Call call = plan(part, entry);
            GuardedAttempt guard = retry.attempt(call.plan(), attempt);
            try {
                return runner.run(call.plan(), call.values(), request, alone, last, guard);
            } catch (SqlError failure) {
                if (alone) {
                    transaction.restart();
                }
                if (!retry.shouldRepeat(call.plan(), guard, failure, attempt) && !canGoAround(call, failure, attempt)) {
                    // Giving up the first attempt may have aborted the work at another site, which is not the cause.
                    throw earlier != null && failure.is(SqlState.IN_FAILED_SQL_TRANSACTION) ? earlier : failure;
                }
                earlier = failure;
            }
        }
    }

    /** If the transaction had written at that site, the other copies show the same, and the commit will fail. */
    private boolean canGoAround(PlanCache.Call call, SqlError failure, int attempt) {
        if (!failure.code().startsWith("08")
                || call.plan().mustFinish()
                || attempt > federation.layout().sites().size()) {
            return false;
        }
        // Only the next attempt to connect shows whether a broken connection means that its site is down.
        return (attempt == 0 && failure.is(SqlState.CONNECTION_FAILURE))
                || !call.sitesDown().containsAll(federation.plans().sitesDown());
    }
}

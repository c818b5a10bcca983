package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.rewriter.normalize.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes the statements of a request, each to the part of the driver that runs its kind. */
final class Dispatcher {
    private static final Set<String> UNKNOWN_NAME = Stream.of(
                    SqlState.UNDEFINED_TABLE, SqlState.UNDEFINED_COLUMN, SqlState.UNDEFINED_OBJECT)
            .map(SqlState::code)
            .collect(Collectors.toUnmodifiableSet());

    private final Federation federation;
    private final SessionTransaction transaction;
    private final SessionFunctions functions;
    private final PlanRunner runner;
    private volatile boolean autoCommit = true;
    private volatile boolean readOnly;

    Dispatcher(Federation federation, SessionTransaction transaction, SessionFunctions functions, PlanRunner runner) {
        this.federation = federation;
        this.transaction = transaction;
        this.functions = functions;
        this.runner = runner;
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
    List<Result> run(Request request) {
        List<Result> results = new ArrayList<>(1);
        try {
            if (request.entries().isEmpty()) {
                List<SqlText.Part> parts = request.text().parts();
                for (int i = 0; i < parts.size(); i++) {
                    results.add(run(parts.get(i), request, parts.size() == 1, i == parts.size() - 1));
                }
            } else {
                new Batch(request, this, runner).runInto(results);
            }
            if (runner.stream() == null) {
                transaction.commitUnlessInBlock();
            }
            return results;
        } catch (RuntimeException | Error failure) {
            results.forEach(Result::close);
            throw failure;
        }
    }

    /** Runs one statement, which may be the only one of its request, or the last. */
    Result run(SqlText.Part part, Request request, boolean only, boolean last) {
        admit(part);
        boolean alone = only && !transaction.inBlock();
        return switch (part.kind()) {
            case QUERY, WRITE, INVALID -> alone ? runAlone(part, request) : runAmongOthers(part, request, last);
            case TRANSACTION -> new TransactionCommand(part.sql(), request, transaction).run();
            case SETTING -> new SettingCommand(part.sql(), request, transaction, functions).run();
            case DEFINITION, ANALYZE -> new DefinitionCommand(request, transaction, runner).run(part, alone);
            case EXPLAIN ->
                withSchema(new ExplainCommand(part, request, transaction, runner)::bind)
                        .get();
            case OTHER -> throw SqlError.unsupported("the " + part.verb() + " statement");
            case EMPTY -> Result.DONE;
        };
    }

    /** Opens the block of manual commit, and lets only the end of a failed transaction pass. */
    void admit(SqlText.Part part) {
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

    PlanCache.Call plan(SqlText.Part part, Request request) {
        return withSchema(schema -> federation.plans().find(part, request, schema, transaction.clock()));
    }

    /** Binds something, and once more if it names what another program has only just created. */
    <T> T withSchema(Function<Snapshot, T> binding) {
        Snapshot schema = transaction.schema();
        try {
            return binding.apply(schema);
        } catch (SqlError failure) {
            if (!isOutdated(schema, failure)) {
                throw failure;
            }
            return binding.apply(transaction.schema());
        }
    }

    /** A statement that is its own transaction can be run again unnoticed, if a site's table is no longer as it was. */
    private Result runAlone(SqlText.Part part, Request request) {
        PlanCache.Call call = plan(part, request);
        try {
            return runner.run(call, request, true, true);
        } catch (SqlError failure) {
            transaction.rollback();
            if (!isOutdated(call.plan().schema(), failure)) {
                throw failure;
            }
            transaction.startStatement();
            return runner.run(plan(part, request), request, true, true);
        }
    }

    /** In a longer transaction such a failure stands, but the next transaction has the new schema. */
    private Result runAmongOthers(SqlText.Part part, Request request, boolean last) {
        PlanCache.Call call = plan(part, request);
        try {
            return runner.run(call, request, false, last);
        } catch (SqlError failure) {
            if (UNKNOWN_NAME.contains(failure.code())) {
                transaction.refresh(call.plan().schema());
            }
            throw failure;
        }
    }

    private boolean isOutdated(Snapshot schema, SqlError failure) {
        return UNKNOWN_NAME.contains(failure.code()) && transaction.refresh(schema);
    }
}

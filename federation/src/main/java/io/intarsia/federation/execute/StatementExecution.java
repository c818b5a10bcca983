package io.intarsia.federation.execute;

import io.intarsia.config.QuerySettings;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.fetch.SiteQueryDispatcher;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.federation.site.SiteClient;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.SessionState;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement: its arguments, transaction, memory and cancellation. It is the environment of every
 * evaluator that this package compiles. One thread at a time uses it, except for {@link #cancel}.
 *
 * <p>Close it before the transaction commits, fails or rolls back. That ends whatever is still open, also after a
 * failure, so operators need not clean up when they throw.
 */
public final class StatementExecution implements EvaluationEnvironment, AutoCloseable {
    /** What stays the same for all statements of a session. */
    public record Context(Sites sites, QuerySettings settings, SessionState session) {}

    private final Context context;
    private final Transaction transaction;
    private final Clock clock;
    private final Instant statementStart;
    private final StatementCancellation cancellation;
    private final SiteClient client;
    private final SiteQueryDispatcher dispatcher;
    private @Nullable ExecutionProfile profile;
    private @Nullable Object[] arguments;
    private @Nullable StatementMemory workspace;
    private @Nullable IdentityHashMap<Object, Object> kept;

    /**
     * Costs next to nothing.
     *
     * @param clock in the session's time zone, standing still at the start of the transaction
     * @param arguments already converted to the statement's parameter types
     */
    public StatementExecution(
            Context context,
            Transaction transaction,
            Clock clock,
            Instant statementStart,
            @Nullable Object[] arguments) {
        this.context = context;
        this.transaction = transaction;
        this.clock = clock;
        this.statementStart = statementStart;
        this.arguments = arguments;
        this.cancellation = new StatementCancellation(transaction);
        this.client = new SiteClient(transaction);
        this.dispatcher =
                new SiteQueryDispatcher(cancellation, context.settings().memory());
    }

    @Override
    public @Nullable Object argument(int index) {
        return arguments[index];
    }

    @Override
    public Clock clock() {
        return clock;
    }

    @Override
    public Instant statementStart() {
        return statementStart;
    }

    @Override
    public SessionState session() {
        return context.session();
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T once(Object key, Supplier<T> computation) {
        T value = (T) kept(key);
        if (value == null) {
            value = computation.get();
            keep(key, value);
        }
        return value;
    }

    public Sites sites() {
        return context.sites();
    }

    public Transaction transaction() {
        return transaction;
    }

    public SiteClient client() {
        return client;
    }

    public StatementMemory workspace() {
        if (workspace == null) {
            workspace = new StatementMemory(context.settings(), cancellation::check);
        }
        return workspace;
    }

    /** Goes on to the next arguments of a batch, and forgets all that was computed or supplied for the last. */
    public void rebind(@Nullable Object[] newArguments) {
        arguments = newArguments;
        if (kept != null) {
            for (Object value : kept.values()) {
                if (value instanceof SubqueryCache.Entry<?> entry) {
                    entry.release();
                }
            }
        }
        kept = null;
    }

    /** Gives the rows for a name that no {@code With} of a program defines. The caller still owns the buffer. */
    public void supply(SharedRowsId name, List<Column> columns, RowBuffer rows) {
        keep(name, new SharedRowBuffer(columns, rows));
    }

    /** From any thread: stops the sites and the operators, which fail with 57014. It does nothing once closed. */
    public void cancel() {
        cancellation.cancel(SqlState.QUERY_CANCELED.error("canceling statement due to user request"));
    }

    /** Cancels the statement if the time passes before {@link #stopTimer} or {@link #close}. */
    public void startTimer(Duration limit) {
        cancellation.startTimer(limit);
    }

    public void stopTimer() {
        cancellation.stopTimer();
    }

    /** Throws if the statement was cancelled. Cheap enough to call for each row. */
    public void checkCancelled() {
        cancellation.check();
    }

    /**
     * Waits until no other thread is at work on the transaction's connections. None starts again until more rows are
     * read. Call it before the transaction does anything else while rows of this execution are open.
     */
    public void pause() {
        dispatcher.pause();
    }

    /** Begins to measure what each node does. To be called before anything runs. */
    public ExecutionProfile startProfile() {
        client.measure();
        profile = new ExecutionProfile(client);
        return profile;
    }

    @Override
    public void close() {
        try {
            dispatcher.close();
        } finally {
            cancellation.end();
            kept = null;
            if (workspace != null) {
                workspace.close();
            }
        }
    }

    SiteQueryDispatcher dispatcher() {
        return dispatcher;
    }

    @Nullable
    ExecutionProfile profile() {
        return profile;
    }

    /** A volatile function of a site may write there, unless the site's transaction is read-only and would refuse. */
    StatementIntent intentOfVolatileCall() {
        return transaction.options().readOnly() ? StatementIntent.READ : StatementIntent.WRITE;
    }

    @Nullable
    Object kept(Object key) {
        return kept == null ? null : kept.get(key);
    }

    void keep(Object key, Object value) {
        if (kept == null) {
            kept = new IdentityHashMap<>(4);
        }
        kept.put(key, value);
    }
}

package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * What one connection is to PostgreSQL: a transaction, settings, and statements that run one after another. It belongs
 * to no thread, and calls from several take turns.
 */
public final class Session implements AutoCloseable {
    private final ReentrantLock lock = new ReentrantLock();
    private final Federation federation;
    private final Settings settings;
    private final AdvisoryLocks advisoryLocks;
    private final SessionTransaction transaction;
    private final SessionFunctionState functions;
    private final PlanRunner runner;
    private final SchemaRetry retry;
    private final StatementDispatcher dispatcher;
    private volatile @Nullable StatementRequest executing;
    private volatile boolean closed;
    private boolean released;
    private OptionalLong schemaRead = OptionalLong.empty();

    public Session(Federation federation, String applicationName) {
        this.federation = federation;
        settings = new Settings(federation.user(), applicationName, federation.timeZone());
        advisoryLocks = new AdvisoryLocks(federation, () -> closed = true);
        transaction = new SessionTransaction(federation, settings, advisoryLocks);
        functions = new SessionFunctionState(federation, transaction, advisoryLocks);
        runner = new PlanRunner(federation, transaction, functions, lock);
        retry = new SchemaRetry(federation, transaction, functions);
        dispatcher = new StatementDispatcher(federation, transaction, functions, runner, retry);
        federation.monitor().sessions.increment();
    }

    /** Text in which each question mark is a parameter. */
    public RequestText prepare(String sql) {
        return federation.plans().prepare(sql);
    }

    /** One result for each statement of the request, or for each entry of a batch. */
    public List<StatementResult> execute(StatementRequest request) {
        lock.lock();
        try {
            // Set before the check of closed, which abort sets before it looks here.
            executing = request;
            retry.resume();
            settle();
            advisoryLocks.requireHeld();
            return dispatcher.run(request);
        } catch (RuntimeException | Error failure) {
            federation.monitor().failures.increment();
            if (closed) {
                transaction.rollback();
            } else {
                transaction.fail();
            }
            throw failure;
        } finally {
            executing = null;
            retry.idle();
            lock.unlock();
        }
    }

    /** Binds a text without running it. The heading is that of its first statement. */
    public StatementDescription describe(RequestText text, List<SqlType> types, @Nullable List<String> keyColumns) {
        return locked(() -> {
            transaction.requireSound();
            return dispatcher.withSchema(schema -> StatementDescription.of(text, types, keyColumns, schema));
        });
    }

    /**
     * The schema as this session sees it, with what other programs have changed directly at the sites.
     *
     * @param age how long ago this method may last have read the sites, since that is slow and tools ask table by table
     */
    public SchemaSnapshot schema(Duration age) {
        return locked(() -> {
            if (schemaRead.isEmpty() || System.nanoTime() - schemaRead.getAsLong() >= age.toNanos()) {
                transaction.refresh(transaction.schema());
                schemaRead = OptionalLong.of(System.nanoTime());
            }
            return transaction.schema();
        });
    }

    /** The type that a name such as {@code int4} or {@code double precision} stands for. */
    public SqlType type(String name) {
        return Types.builtIn(name)
                .orElseGet(() -> locked(() -> Binder.type(Parser.typeName(name), transaction.schema())));
    }

    public String database() {
        return functions.database();
    }

    public String user() {
        return functions.user();
    }

    public ZoneId timeZone() {
        return settings.now().zone();
    }

    /** A known setting, as SHOW gives it. */
    public String setting(String name) {
        return settings.get(name).orElseThrow(() -> KnownSettings.unrecognized(name));
    }

    /** Changes a setting as SET does, but opens no transaction. Null stands for its default. */
    public void change(String name, @Nullable String value) {
        settled(() -> {
            transaction.requireSound();
            transaction.change(KnownSettings.named(name), value, false);
            transaction.commitUnlessInBlock();
        });
    }

    public boolean autoCommit() {
        return dispatcher.autoCommit() && !transaction.isManaged();
    }

    /** Turning it on commits the transaction. */
    public void setAutoCommit(boolean enabled) {
        if (enabled) {
            commit();
        }
        dispatcher.setAutoCommit(enabled);
    }

    public boolean isReadOnly() {
        return dispatcher.isReadOnly();
    }

    /** Makes the transactions of manual commit read-only. As in pgjdbc, it has no effect on auto-commit mode. */
    public void setReadOnly(boolean enabled) {
        dispatcher.setReadOnly(enabled);
    }

    /** Bounds every statement, as a query timeout does. 0 means no limit. */
    public void setNetworkTimeout(int milliseconds) {
        runner.setNetworkTimeout(milliseconds);
    }

    public boolean inTransaction() {
        return transaction.inBlock();
    }

    public void commit() {
        transaction.requireUnmanaged();
        ending(() -> {
            transaction.commit();
            return true;
        });
    }

    public void rollback() {
        transaction.requireUnmanaged();
        rollbackManaged();
    }

    /** Opens a transaction that belongs to the application's transaction manager, and ends by one of the next three methods. */
    public void beginManaged() {
        settled(transaction::openManaged);
    }

    /** Returns false if it only read, and so has ended. Either way the session is then free for another. */
    public boolean prepareManaged(Xid xid) {
        return ending(() -> {
            transaction.requireSound();
            return transaction.prepare(xid);
        });
    }

    /** Unlike {@link #commit}, this tells the caller if the transaction has failed. */
    public void commitManaged() {
        ending(() -> {
            transaction.requireSound();
            transaction.commit();
            return true;
        });
    }

    public void rollbackManaged() {
        locked(() -> {
            try {
                detachStream(false);
            } finally {
                transaction.rollback();
            }
            return true;
        });
    }

    public boolean isManaged() {
        return transaction.isManaged();
    }

    public Federation federation() {
        return federation;
    }

    /** From any thread: stops the request, if it is running or its result is still streaming. */
    public void cancel(StatementRequest request) {
        request.markCancelled();
        StatementRun run = functions.running();
        if (run != null && run.request().isCancelled()) {
            run.execution().cancel();
        }
    }

    /** From any thread, and without waiting for the session: stops what is running and refuses all further work. */
    public void abort() {
        closed = true;
        cancelRunning();
    }

    /** From any thread: stops whatever request is running. */
    public void cancelRunning() {
        StatementRequest request = executing;
        if (request != null) {
            cancel(request);
        }
    }

    public boolean isClosed() {
        return closed;
    }

    /** Rolls back the transaction and releases the advisory locks. */
    @Override
    public void close() {
        abort();
        lock.lock();
        try {
            if (!released) {
                released = true;
                federation.monitor().sessions.decrement();
                release();
            }
        } finally {
            lock.unlock();
        }
    }

    private void release() {
        try {
            ResultStream stream = runner.stream();
            if (stream != null) {
                stream.abandon(closedError());
            }
        } finally {
            transaction.rollback();
            advisoryLocks.releaseAll();
        }
    }

    /** Makes the session ready for something new. */
    private void settle() {
        if (closed) {
            throw closedError();
        }
        detachStream(transaction.inBlock());
    }

    /** A failure always reaches the result's reader. It concerns the caller too if it has spoilt a transaction that goes on. */
    private void detachStream(boolean reportFailure) {
        ResultStream stream = runner.stream();
        try {
            if (stream != null) {
                stream.detach();
            }
        } catch (SqlError failure) {
            if (reportFailure) {
                throw failure;
            }
        }
    }

    /** Runs the end of a transaction, which is rolled back if anything fails. */
    private boolean ending(BooleanSupplier end) {
        return locked(() -> {
            try {
                retry.resume();
                settle();
                boolean outcome = end.getAsBoolean();
                retry.idle();
                return outcome;
            } catch (SqlError failure) {
                transaction.rollback();
                throw transaction.withLogicalNames(failure);
            } catch (RuntimeException | Error failure) {
                transaction.rollback();
                throw failure;
            }
        });
    }

    private void settled(Runnable work) {
        locked(() -> {
            settle();
            work.run();
            return true;
        });
    }

    private <T> T locked(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }

    private static SqlError closedError() {
        return SqlState.CONNECTION_DOES_NOT_EXIST.error("the connection is closed");
    }
}

package io.intarsia.federation.layout;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.RowLockOperatorFactory;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.sql.function.SessionState;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionOptions;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a query about the layout. It holds no state of the sites still, so it is exact only while nobody writes. */
public final class SessionlessQuery {
    /** Predicates are deterministic, so nothing here asks for a session. */
    private static final SessionState NO_SESSION = (SessionState) Proxy.newProxyInstance(
            SessionState.class.getClassLoader(), new Class<?>[] {SessionState.class}, (proxy, method, arguments) -> {
                throw new IllegalStateException("a query about the layout has no session");
            });

    private SessionlessQuery() {}

    /** A timeout of zero means none. */
    public static void run(
            Relation query,
            SchemaSnapshot schema,
            Sites sites,
            Duration timeout,
            Consumer<@Nullable Object[]> consumer) {
        CompiledQuery program = CompiledQuery.compile(
                new Planner(schema, schema.statistics(), List.of()).plan(query),
                schema,
                new RowLockOperatorFactory(schema));
        StatementExecution.Context context = new StatementExecution.Context(
                sites, schema.definitions().locations().layout().queries(), NO_SESSION);
        Transaction transaction = sites.begin(new TransactionOptions(Isolation.READ_COMMITTED, true, false));
        try (StatementScope ignored = transaction.beginStatement(StatementFootprint.NONE, Map.of());
                StatementExecution execution =
                        new StatementExecution(context, transaction, Clock.systemUTC(), Instant.now(), new Object[0])) {
            if (!timeout.isZero()) {
                execution.startTimer(timeout);
            }
            program.open(execution).drain(consumer);
        } finally {
            transaction.rollback();
        }
    }
}

package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaChangeGuards;
import io.intarsia.federation.site.StatementGuard;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * One attempt to run a plan, which fails if its tables have changed at the sites.
 *
 * <p>A failure at a site costs the transaction its work there. So a transaction that has something to lose asks beforehand,
 * apart from itself, and its requests confirm only the columns' types, without which a value could be wrong.
 */
final class GuardedAttempt implements StatementGuard {
    private final SchemaChangeGuards guards;
    private final long since;
    private final boolean nothingToLose;
    private final BooleanSupplier mayAskAside;
    private StatementFootprint footprint = StatementFootprint.NONE;
    private boolean commitsItself;
    private volatile boolean sent;
    private volatile boolean written;

    /** Copies that have not been confirmed as a whole since that time will be. */
    GuardedAttempt(SchemaChangeGuards guards, long since, boolean nothingToLose, BooleanSupplier mayAskAside) {
        this.guards = guards;
        this.since = since;
        this.nothingToLose = nothingToLose;
        this.mayAskAside = mayAskAside;
    }

    void begin(StatementFootprint touched, boolean autoCommit) {
        footprint = touched;
        commitsItself = autoCommit && touched.requests() == StatementFootprint.Requests.ONE_SHORT;
        if (!nothingToLose) {
            guards.confirmAside(touched, since, mayAskAside);
        }
    }

    @Override
    public String text(SiteSql sql) {
        sent = true;
        return nothingToLose ? guards.confirming(sql, since) : guards.typesOnly(sql);
    }

    @Override
    public String batchText(SiteSql sql) {
        sent = true;
        return guards.typesOnly(sql);
    }

    @Override
    public Optional<String> beforeBatch(SiteSql sql) {
        sent = true;
        return nothingToLose ? guards.assertion(sql, since) : Optional.empty();
    }

    @Override
    public void written() {
        written = true;
    }

    /** Whether no site has heard of it. */
    boolean leftNoTrace() {
        return !sent;
    }

    /** Whether beginning the transaction anew at the sites would undo this attempt and nothing else. */
    boolean canBeUndone() {
        return nothingToLose && !hasCommitted();
    }

    boolean hasCommitted() {
        return commitsItself && written;
    }

    /** Whether a later snapshot has one of its tables otherwise. */
    boolean touchedChanged(SchemaChangeGuards later) {
        return guards.differFrom(later, footprint);
    }

    /** What the application is told where the statement cannot be run again for it. */
    static SqlError outdated(SqlError cause) {
        return SqlState.SERIALIZATION_FAILURE.error(
                "a table's definition was changed at a site while this transaction was under way; try the transaction again",
                cause);
    }
}

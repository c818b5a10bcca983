package io.intarsia.federation.session;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.SiteErrorNames;
import io.intarsia.federation.define.DdlTransaction;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionOptions;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * A session's current transaction, with PostgreSQL's rules. Outside a block, which BEGIN or manual commit opens, it
 * lasts for one request. The sites' transaction begins only when a statement needs it, so that its modes can still be set.
 */
final class SessionTransaction {
    private record Savepoint(String name, int atSites, int schemaChanges, Settings.State settings, int advisoryLocks) {}

    private final Federation federation;
    private final Settings settings;
    private final AdvisoryLocks locks;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private volatile boolean block;
    private boolean failed;
    private boolean hasEffects;
    private volatile boolean managed;
    private @Nullable Instant start;
    private Instant statementStart = Instant.EPOCH;
    private @Nullable Transaction atSites;
    private @Nullable DdlTransaction changes;

    /** The modes taken over by AND CHAIN, which unlike those that are set outlast a failure. */
    private Settings.@Nullable State chained;

    SessionTransaction(Federation federation, Settings settings, AdvisoryLocks locks) {
        this.federation = federation;
        this.settings = settings;
        this.locks = locks;
    }

    Settings settings() {
        return settings;
    }

    boolean inBlock() {
        return block;
    }

    void openBlock() {
        block = true;
    }

    /** Ends the transaction in the given way, and opens a block with the same modes. */
    void chain(Runnable end) {
        requireBlock("AND CHAIN");
        String isolation = settings.get(KnownSettings.TRANSACTION_ISOLATION);
        String readOnly = settings.get(KnownSettings.TRANSACTION_READ_ONLY);
        end.run();
        openBlock();
        settings.set(KnownSettings.TRANSACTION_ISOLATION, isolation, true);
        settings.set(KnownSettings.TRANSACTION_READ_ONLY, readOnly, true);
        chained = settings.state();
    }

    /** Opens a block that only the application's transaction manager may end. */
    void openManaged() {
        openBlock();
        managed = true;
    }

    boolean isManaged() {
        return managed;
    }

    void requireUnmanaged() {
        if (managed) {
            throw SqlState.INVALID_TRANSACTION_TERMINATION.error(
                    "only its transaction manager can end an XA transaction");
        }
    }

    /** Refuses what could not be kept from the prepare until the manager decides. */
    void refuseIfManaged(String construct) {
        if (managed) {
            throw SqlError.unsupported(construct + " in an XA transaction");
        }
    }

    /** Hands the work over to the sites' prepared transactions. False if there is none to keep. */
    boolean prepare(Xid xid) {
        locks.requireHeld();
        try {
            boolean prepared = atSites != null && atSites.prepare(xid);
            settings.commit();
            return prepared;
        } finally {
            end();
        }
    }

    /** The session's time zone, and the time at which the transaction began. */
    Clock clock() {
        return Clock.fixed(
                start == null ? statementStart : start, settings.now().zone());
    }

    /** Notes the time. The first statement begins with its transaction. */
    void startStatement() {
        statementStart = Instant.now().truncatedTo(ChronoUnit.MICROS);
        if (start == null) {
            start = statementStart;
        }
    }

    Instant statementStart() {
        return statementStart;
    }

    /** The schema with this transaction's own changes. */
    SchemaSnapshot schema() {
        SchemaSnapshot committed = federation.layouts().current();
        return changes == null ? committed : changes.schema();
    }

    /** A failure in the names that the application knows.  */
    SqlError withLogicalNames(SqlError failure) {
        try {
            return failure.field(ErrorField.TABLE).isPresent()
                    ? SiteErrorNames.translate(schema().definitions(), failure)
                    : failure;
        } catch (SqlError noSchema) {
            failure.addSuppressed(noSchema);
            return failure;
        }
    }

    /** Reads the sites again, and returns whether that gave another schema than the one that was used. */
    boolean refresh(SchemaSnapshot used) {
        federation.catalog().refresh();
        return schema() != used;
    }

    /** The same at the price of one round trip, since it reads only the sites that say they have changed. */
    boolean recheck(SchemaSnapshot used) {
        federation.catalog().recheck();
        return schema() != used;
    }

    /** To be called before rows are written. */
    void recordLayout() {
        federation.layouts().record();
    }

    /** To be called before a statement that may write, lock or have any other effect at the sites. */
    void expectEffects() {
        hasEffects = true;
    }

    /** Whether nobody could tell if it began anew at the sites: it has there no effects, savepoints or snapshot. */
    boolean hasNothingToLose() {
        return atSites == null
                || (!hasEffects && changes == null && atSites.options().isolation() == Isolation.READ_COMMITTED);
    }

    /** Undoes the one statement that has run since it {@link #hasNothingToLose had nothing to lose}. */
    void startOverAtSites() {
        if (atSites != null) {
            atSites.rollback();
        }
        atSites = null;
        hasEffects = false;
    }

    /** The transaction at the sites. It is alone if it will consist of one query or write. */
    Transaction atSites(boolean alone) {
        if (atSites == null) {
            Settings.Values modes = settings.now();
            atSites = federation.sites().begin(new TransactionOptions(modes.isolation(), modes.readOnly(), alone));
        }
        return atSites;
    }

    DdlTransaction schemaChanges(boolean alone) {
        refuseIfManaged("DDL");
        if (changes == null) {
            federation.layouts().record();
            changes = new DdlTransaction(federation.catalog(), atSites(false), alone);
        }
        return changes;
    }

    /** Changes a setting; null stands for its default. */
    void change(Setting setting, @Nullable String value, boolean local) {
        Settings.State before = settings.state();
        if (value != null && setting.equals(KnownSettings.SEARCH_PATH)) {
            SearchPath.check(value, schema().definitions(), federation.sites());
        }
        settings.set(setting, value, local);
        boolean isolationChanged =
                settings.now().isolation() != before.current().isolation();
        if (atSites != null
                && (isolationChanged
                        || (before.current().readOnly() && !settings.now().readOnly()))) {
            settings.restore(before);
            throw SqlState.ACTIVE_SQL_TRANSACTION.error(setting.name() + " must be set before any query or savepoint");
        }
    }

    void requireSound() {
        if (failed) {
            throw SqlState.IN_FAILED_SQL_TRANSACTION.error(
                    "current transaction is aborted, commands ignored until end of transaction block");
        }
    }

    void requireWritable(String action) {
        if (settings.now().readOnly()) {
            throw SqlState.READ_ONLY_SQL_TRANSACTION.error("cannot execute " + action + " in a read-only transaction");
        }
    }

    private void requireBlock(String command) {
        if (!block) {
            throw SqlState.NO_ACTIVE_SQL_TRANSACTION.error(command + " can only be used in transaction blocks");
        }
    }

    void savepoint(String name) {
        requireBlock("SAVEPOINT");
        requireSound();
        savepoints.add(mark(name));
    }

    private Savepoint mark(String name) {
        expectEffects();
        return new Savepoint(
                name, atSites(false).savepoint(), changes == null ? 0 : changes.mark(), settings.state(), locks.mark());
    }

    /** Runs some work under a savepoint, in a block or not. An expected failure undoes the work and is returned. */
    Optional<SqlError> attempt(Runnable work, Predicate<SqlError> expected) {
        Savepoint before = mark("");
        Optional<SqlError> outcome = Optional.empty();
        try {
            work.run();
        } catch (SqlError failure) {
            if (!expected.test(failure)) {
                throw failure;
            }
            atSites(false).fail();
            returnTo(before);
            outcome = Optional.of(failure);
        }
        atSites(false).release(before.atSites);
        return outcome;
    }

    void release(String name) {
        requireBlock("RELEASE SAVEPOINT");
        requireSound();
        int index = indexOf(name);
        atSites(false).release(savepoints.get(index).atSites);
        savepoints.subList(index, savepoints.size()).clear();
    }

    void rollbackTo(String name) {
        requireBlock("ROLLBACK TO SAVEPOINT");
        int index = indexOf(name);
        returnTo(savepoints.get(index));
        savepoints.subList(index + 1, savepoints.size()).clear();
        failed = false;
    }

    private void returnTo(Savepoint savepoint) {
        atSites(false).rollbackTo(savepoint.atSites);
        if (changes != null) {
            changes.rollbackTo(savepoint.schemaChanges);
        }
        restore(savepoint);
    }

    /** Notes that a statement has failed, which ends a transaction that is no block. */
    void fail() {
        if (!block) {
            rollback();
        } else if (!failed) {
            failed = true;
            if (atSites != null) {
                atSites.fail();
            }
            if (savepoints.isEmpty()) {
                settings.restore(chained == null ? settings.committed() : chained);
                locks.releaseSince(0);
            } else {
                restore(savepoints.get(savepoints.size() - 1));
            }
        }
    }

    void commitUnlessInBlock() {
        if (!block) {
            commit();
        }
    }

    /** Ends the transaction whatever happens. As in PostgreSQL, one that has failed is rolled back without a new error. */
    void commit() {
        if (failed) {
            rollback();
            return;
        }
        // A lone statement may have committed itself already; its locks were checked before it ran.
        if (block || changes != null) {
            locks.requireHeld();
        }
        boolean defined = changes != null;
        try {
            if (changes != null) {
                changes.commit();
            } else if (atSites != null) {
                atSites.commit();
            }
            settings.commit();
        } finally {
            end();
        }
        if (defined) {
            federation.layouts().recordAfterDefinition();
        }
    }

    void rollback() {
        try {
            if (changes != null) {
                changes.rollback();
            } else if (atSites != null) {
                atSites.rollback();
            }
        } finally {
            end();
        }
    }

    /** Undoes a transaction that is one statement, so that the statement can run again. */
    void restart() {
        rollback();
        startStatement();
    }

    private void restore(Savepoint savepoint) {
        settings.restore(savepoint.settings);
        locks.releaseSince(savepoint.advisoryLocks);
    }

    private void end() {
        block = false;
        managed = false;
        failed = false;
        hasEffects = false;
        start = null;
        atSites = null;
        changes = null;
        chained = null;
        savepoints.clear();
        settings.rollback();
        locks.releaseSince(0);
    }

    private int indexOf(String name) {
        for (int index = savepoints.size() - 1; index >= 0; index--) {
            if (savepoints.get(index).name.equals(name)) {
                return index;
            }
        }
        throw SqlState.INVALID_SAVEPOINT_SPECIFICATION.error("savepoint \"" + name + "\" does not exist");
    }
}

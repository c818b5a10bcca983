package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.JdbcCall;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.Optional;
import org.postgresql.util.PSQLWarning;
import org.postgresql.util.ServerErrorMessage;

/** Sees to it that what other sites rely on has reached the synchronous standbys, and so outlasts a fail-over. */
final class PostgresReplication {
    private static final String HAS_STANDBYS = "current_setting('synchronous_standby_names') <> ''";

    /** Whether the session's commits do not wait for the synchronous standbys that the server has. */
    static final String IS_LAX = HAS_STANDBYS + " AND current_setting('synchronous_commit') IN ('off', 'local')";

    /**
     * A commit waits for all that was logged before it, but only if it has logged something itself. A large object needs
     * no table and no grant. While no standby answers, the lock keeps all but one session from waiting for ever.
     */
    private static final String LOG_SOMETHING = """
            SET TRANSACTION READ WRITE; SET LOCAL synchronous_commit = on; SET LOCAL lock_timeout = %d;
            SELECT pg_advisory_xact_lock(%d, 1); SELECT lo_unlink(lo_create(0))""";

    private final PostgresSiteConnection link;
    private final Duration waitPolicy;
    private boolean lax;

    PostgresReplication(PostgresSiteConnection link, Duration waitPolicy) {
        this.link = link;
        this.waitPolicy = waitPolicy;
    }

    void setLax(boolean lax) {
        this.lax = lax;
    }

    /** Makes the end of the open transaction wait for the standbys. */
    void insist() throws SQLException {
        if (lax) {
            link.executeOnce("SET LOCAL synchronous_commit = on");
        }
    }

    /** Runs a command that cannot be part of a transaction so that it waits for the standbys. */
    void insistOn(JdbcCall<Boolean> command) throws SQLException {
        if (!lax) {
            command.call();
            return;
        }
        link.command("SET synchronous_commit = on");
        try {
            command.call();
        } finally {
            if (!link.isClosed()) {
                link.command("RESET synchronous_commit");
            }
        }
    }

    /** A commit whose session ended while it waited shows here, although no standby may have it yet. */
    void awaitStandbys() throws SQLException {
        link.requirePrimary("it does not show all that is prepared or committed");
        if (!link.holds("SELECT " + HAS_STANDBYS)) {
            return;
        }
        link.begin(false);
        try {
            link.executeOnce(LOG_SOMETHING.formatted(waitPolicy.toMillis(), PostgresInternalTableGrants.LOCK_CLASS));
            link.command("COMMIT");
        } catch (SQLException failure) {
            throw new SQLException(
                    "no synchronous standby has confirmed the latest commits: "
                            + PostgresErrors.error(failure).getMessage(),
                    failure.getSQLState());
        } finally {
            if (!link.isClosed()) {
                link.rollback();
            }
        }
    }

    /** A wait for the standbys that is cancelled, as by a statement timeout, ends in success with a mere warning. */
    static Optional<SQLException> unconfirmed(SQLWarning warning) {
        ServerErrorMessage message = warning instanceof PSQLWarning own ? own.getServerErrorMessage() : null;
        return message != null && "SyncRepWaitForLSN".equals(message.getRoutine())
                ? Optional.of(new SQLException("the server stopped waiting for its synchronous standby", "08006"))
                : Optional.empty();
    }
}

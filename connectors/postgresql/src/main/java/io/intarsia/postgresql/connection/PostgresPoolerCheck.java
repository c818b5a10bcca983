package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.SiteLogin;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.postgresql.core.BaseConnection;

/**
 * Refuses a pooler that lends a server's session for one transaction or statement at a time. Settings, gates and the
 * signs of life all belong to the session, and would pass to strangers.
 *
 * <p>Any pooler makes up the process number that it announces, so that only says to look closer. One that takes turns
 * among its sessions answers one client from two of them; one that prefers the last used answers two clients from one.
 */
final class PostgresPoolerCheck {
    private static final Duration TRUSTED_FOR = Duration.ofMinutes(1);

    /** A pooler that keeps sessions whole makes a second client wait while it has none to spare. */
    private static final Duration SECOND_CLIENT_WAIT = Duration.ofSeconds(1);

    private static final int ROUNDS = 3;

    private final SiteLogin login;
    private final Map<String, Long> passed = new ConcurrentHashMap<>();

    PostgresPoolerCheck(SiteLogin login) {
        this.login = login;
    }

    /** Before anything is set on the connection. */
    void requireWholeSession(BaseConnection connection, String host) throws SQLException {
        long session = session(connection);
        if (session == connection.getBackendPID()) {
            return;
        }
        boolean shared = session(connection) != session;
        Long lastPassed = passed.get(host);
        if (!shared && (lastPassed == null || System.nanoTime() - lastPassed > TRUSTED_FOR.toNanos())) {
            shared = isSharedWithSecondClient(connection, session, host);
        }
        if (shared || session(connection) != session) {
            throw new SQLException(
                    "it lies behind a pooler in transaction or statement mode, which would hand this connection's settings"
                            + " and locks to others; connect to the server itself, or through a pool in session mode",
                    "0A000");
        }
    }

    private boolean isSharedWithSecondClient(Connection first, long session, String host) {
        Duration wait = login.site().timeout().dividedBy(3);
        wait = wait.compareTo(SECOND_CLIENT_WAIT) < 0 ? wait : SECOND_CLIENT_WAIT;
        try (Connection second = PostgresSiteConnection.open(login, host, login.application(), wait)) {
            second.setNetworkTimeout(Runnable::run, (int) wait.toMillis());
            long other = session(second);
            for (int round = 0; round < ROUNDS; round++) {
                if (other == session || session(first) != session || session(second) != other) {
                    return true;
                }
            }
            passed.put(host, System.nanoTime());
            return false;
        } catch (SQLException noneToSpare) {
            return false;
        }
    }

    private static long session(Connection connection) throws SQLException {
        return PostgresHosts.number(connection, "SELECT pg_backend_pid()");
    }
}

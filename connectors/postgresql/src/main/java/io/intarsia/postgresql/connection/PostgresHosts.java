package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.SiteLogin;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the primary among the hosts of a URL. Each host goes by a URL of its own here.
 *
 * <p>pgjdbc's {@code targetServerType} will not do. It takes a primary for a standby if the role is read-only, and it
 * cannot tell the primary from a former one that is still running or has been restarted. A promotion begins a new
 * timeline, so of two primaries the one on the later timeline counts.
 */
final class PostgresHosts {
    private static final Logger LOGGER = LoggerFactory.getLogger(PostgresHosts.class);
    private static final Pattern SEVERAL = Pattern.compile("(jdbc:postgresql://)([^/?@]*,[^/?@]*)(/[^?@]*(?:\\?.*)?)");
    private static final String TIMELINE =
            "SELECT ('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))::bit(32)::bigint";

    /** Stands for a standby, where the timeline is asked for. */
    private static final long NONE = 0;

    /** How long a further host may take to answer, once a primary is known. */
    private static final Duration BRIEFLY = Duration.ofSeconds(1);

    private final SiteLogin login;
    private final List<String> hosts;
    private final boolean readsAtStandby;

    /** One connection to each host that is not the primary, on which its promotion shows. */
    private final Map<String, Connection> watched = new ConcurrentHashMap<>();

    /** Of each host, when it was last seen as a primary. */
    private final Map<String, Long> timelines = new ConcurrentHashMap<>();

    private volatile @Nullable String primary;
    private volatile boolean closed;

    PostgresHosts(SiteLogin login) {
        this.login = login;
        String url = login.site().url();
        String wanted = option(url, "targetServerType").orElse("any");
        Matcher parts = SEVERAL.matcher(url);
        List<String> each = new ArrayList<>(List.of(url));
        // Whoever asks for a standby gets what pgjdbc finds.
        if (parts.matches() && wanted.matches("any|primary|master|preferPrimary")) {
            each.clear();
            String rest = parts.group(3) + (url.contains("?") ? "&" : "?") + "targetServerType=any";
            Arrays.stream(parts.group(2).split(",", -1)).forEach(host -> each.add(parts.group(1) + host + rest));
        }
        if (option(url, "loadBalanceHosts").filter(Boolean::parseBoolean).isPresent()) {
            Collections.shuffle(each);
        }
        this.hosts = List.copyOf(each);
        this.readsAtStandby = !wanted.matches("primary|master");
    }

    private static Optional<String> option(String url, String name) {
        return Pattern.compile("[?&]" + name + "=([^&]*)")
                .matcher(url)
                .results()
                .map(found -> found.group(1))
                .reduce((earlier, later) -> later);
    }

    boolean areSeveral() {
        return hosts.size() > 1;
    }

    /** The host to try without asking any other. */
    Optional<String> known() {
        return areSeveral() ? Optional.ofNullable(primary) : Optional.of(hosts.get(0));
    }

    /** Asks all hosts. While there is no primary the answer is a standby, at which one site can still be read. */
    synchronized String choose() throws SQLException {
        primary = null;
        String standby = null;
        SQLException problem = null;
        for (String host : hosts) {
            try {
                if (ask(host) == NONE && standby == null) {
                    standby = host;
                }
            } catch (SQLException failure) {
                problem = problem == null || isOutage(problem) ? failure : problem;
            }
        }
        String found = primary;
        if (found != null) {
            return found;
        }
        // A host that turns us away may well be the primary.
        if (problem != null && (!isOutage(problem) || (standby == null && !hasFormerPrimary()))) {
            throw problem;
        }
        if (standby != null && readsAtStandby) {
            return standby;
        }
        throw new SQLException(
                "none of the hosts that answer is the primary"
                        + (hasFormerPrimary() ? "; one that has been replaced by a promotion is not used" : ""),
                "08001");
    }

    /** Looks for a promotion, or for the return of the primary. */
    synchronized void review() {
        String before = primary;
        for (String host : hosts) {
            try {
                if (!host.equals(before) && !closed) {
                    ask(host);
                }
            } catch (SQLException failure) {
                LOGGER.debug("A host of {} does not answer: {}", login, failure.getSQLState());
            }
        }
    }

    /** Whether a connection to the host, which was a standby or not, should make way for one to the primary. */
    boolean supersedes(String host, boolean standby) {
        String current = primary;
        return isReplaced(host) || (standby && current != null && !current.equals(host));
    }

    /** Whether another host has been promoted since this one was a primary. */
    private boolean isReplaced(String host) {
        Long own = timelines.get(host);
        return own != null && timelines.values().stream().anyMatch(other -> other > own);
    }

    private boolean hasFormerPrimary() {
        return hosts.stream().anyMatch(this::isReplaced);
    }

    private long ask(String host) throws SQLException {
        long timeline = timeline(host);
        if (timeline == NONE) {
            timelines.remove(host);
            return NONE;
        }
        timelines.put(host, timeline);
        String current = primary;
        if (!isReplaced(host) && (current == null || isReplaced(current))) {
            primary = host;
            stopWatching(host);
        }
        return timeline;
    }

    private long timeline(String host) throws SQLException {
        Connection kept = watched.get(host);
        if (kept != null) {
            try {
                return timeline(kept);
            } catch (SQLException stale) {
                stopWatching(host);
            }
        }
        Duration share = login.site().timeout().dividedBy(hosts.size());
        Duration limit = primary != null && share.compareTo(BRIEFLY) > 0 ? BRIEFLY : share;
        // Under another name, lest it pass for a process that is attached there.
        String url = host + "&socketTimeout=" + Math.max(1, limit.toSeconds());
        Connection connection = PostgresSiteConnection.open(login, url, "Intarsia-watch", limit);
        watched.put(host, connection);
        try {
            return timeline(connection);
        } finally {
            if (closed) {
                stopWatching(host);
            }
        }
    }

    private static long timeline(Connection connection) throws SQLException {
        if (number(connection, "SELECT pg_is_in_recovery()::int") == 1) {
            return NONE;
        }
        try {
            return number(connection, TIMELINE);
        } catch (SQLException failure) {
            if (isOutage(failure)) {
                throw failure;
            }
            // Some hosted servers do not show their log's position.
            return 1;
        }
    }

    static long number(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }

    static boolean isOutage(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return state.startsWith("08") || state.startsWith("57P");
    }

    private void stopWatching(String host) {
        Connection connection = watched.remove(host);
        try {
            if (connection != null) {
                connection.abort(Runnable::run);
            }
        } catch (SQLException failure) {
            LOGGER.debug("A connection did not close in good order", failure);
        }
    }

    void close() {
        closed = true;
        hosts.forEach(this::stopWatching);
    }
}

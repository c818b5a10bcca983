package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.MonitorCommands;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** PostgreSQL's lock table. Labels and tokens are advisory locks: all users see them, and they go with their session. */
final class PostgresMonitor implements MonitorCommands {
    private static final int LABEL = 0x4A000000;
    private static final String ADVISORY = "FROM pg_catalog.pg_locks WHERE locktype = 'advisory' AND granted"
            + " AND database = (SELECT oid FROM pg_catalog.pg_database WHERE datname = current_database())";

    private final PostgresSiteConnection link;

    PostgresMonitor(PostgresSiteConnection link) {
        this.link = link;
    }

    @Override
    public boolean mayBeWaiting(int session, boolean writes) throws SQLException {
        return link.holds("SELECT cardinality(pg_blocking_pids(?)) > 0", session);
    }

    /** A prepared transaction shows as session 0, and waits for nobody's rows. */
    @Override
    public List<Wait> waits() throws SQLException {
        return link.query("""
                SELECT pid, holder
                FROM pg_catalog.pg_locks JOIN pg_catalog.pg_stat_activity USING (pid), unnest(pg_blocking_pids(pid)) holder
                WHERE NOT granted AND datname = current_database() AND holder <> 0""", row -> new Wait(row.getInt(1), row.getInt(2)));
    }

    @Override
    public void label(Session session, int label) throws SQLException {
        link.execute("SELECT pg_try_advisory_lock_shared(?, ?)", LABEL | label, session.id());
    }

    @Override
    public void unlabel(int session, int label) throws SQLException {
        link.execute("SELECT pg_advisory_unlock_shared(?, ?)", LABEL | label, session);
    }

    @Override
    public Map<Integer, Integer> labels() throws SQLException {
        Map<Integer, Integer> labels = new HashMap<>();
        link.query(
                        "SELECT objid::int8, classid::int8 " + ADVISORY
                                + " AND objsubid = 2 AND classid::int8 >> 24 = ?",
                        row -> Map.entry((int) row.getLong(1), row.getInt(2) - LABEL),
                        LABEL >> 24)
                .forEach(entry -> labels.put(entry.getKey(), entry.getValue()));
        return labels;
    }

    @Override
    public void abort(int session) throws SQLException {
        link.execute("SELECT pg_terminate_backend(?)", session);
    }

    @Override
    public Set<Integer> sessions(String application) throws SQLException {
        link.requirePrimary("it does not show who is connected to the primary");
        return Set.copyOf(link.query(
                "SELECT pid FROM pg_catalog.pg_stat_activity WHERE datname = current_database() AND application_name = left(?, 63)",
                row -> row.getInt(1),
                application));
    }

    @Override
    public boolean namesSessions() {
        return true;
    }

    @Override
    public String presence() throws SQLException {
        long key = new SecureRandom().nextLong() >>> 1;
        link.execute(
                "SELECT pg_advisory_lock(?), set_config('synchronous_commit', CASE current_setting('synchronous_commit')"
                        + " WHEN 'off' THEN 'on' WHEN 'local' THEN 'on' ELSE current_setting('synchronous_commit') END, false)",
                key);
        return Long.toString(key);
    }

    @Override
    public boolean isPresent(String token) throws SQLException {
        link.requirePrimary("every process looks dead there");
        return link.holds(
                "SELECT true " + ADVISORY + " AND objsubid = 1 AND (classid::int8 << 32 | objid::int8)::text = ?",
                token);
    }

    @Override
    public List<String> durabilityFindings() throws SQLException {
        return link.query(
                "SELECT name FROM pg_catalog.pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off' ORDER BY name",
                row -> row.getString(1) + " is off, so a crash can lose commits; set it to on");
    }

    @Override
    public List<String> cautions() throws SQLException {
        return link.isStandby()
                ? List.of(
                        "the server is a standby, where one site can be read at a time, and nothing written or locked")
                : List.of();
    }
}

package io.intarsia.xa.engine;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** H2's table of sessions, in which only an admin sees more than itself. */
final class H2Monitor implements MonitorCommands {
    private static final String SESSIONS = " FROM INFORMATION_SCHEMA.SESSIONS";
    private static final String TOKEN = "SESSION_ID || '@' || CAST(EXTRACT(EPOCH FROM SESSION_START) AS VARCHAR)";

    /** A session whose holder has rolled back to a savepoint spins instead of sleeping, and shows it only at times. */
    private static final int SAMPLES = 200;

    private final H2Link link;

    H2Monitor(H2Link link) {
        this.link = link;
    }

    private record Session(int id, int holder, boolean running, boolean holdsLocks) {}

    @Override
    public List<Wait> waits() throws SQLException {
        List<Wait> waits = new ArrayList<>();
        List<Session> sessions = sample();
        Map<Integer, Integer> labels = labels();
        for (Session session : sessions) {
            int holder = session.holder();
            if (holder == 0 && session.running() && labels.containsKey(session.id())) {
                holder = holderOfSpinning(session.id());
            }
            if (holder != 0) {
                waits.add(new Wait(session.id(), holder));
            }
        }
        return waits;
    }

    private int holderOfSpinning(int waiter) throws SQLException {
        for (int attempt = 0; attempt < SAMPLES; attempt++) {
            for (Session session : sample()) {
                if (session.id() == waiter && (session.holder() != 0 || !session.running())) {
                    return session.holder();
                }
            }
        }
        return 0;
    }

    private List<Session> sample() throws SQLException {
        return link.query(
                "SELECT SESSION_ID, BLOCKER_ID, EXECUTING_STATEMENT_START IS NOT NULL, CONTAINS_UNCOMMITTED" + SESSIONS,
                row -> new Session(row.getInt(1), row.getInt(2), row.getBoolean(3), row.getBoolean(4)));
    }

    @Override
    public void label(int session, int label) throws SQLException {
        if (link.isAdmin()) {
            link.tables().create(OwnTable.WAITERS);
            link.execute("MERGE INTO intarsia_waiters KEY (session_id) VALUES (?, ?)", session, label);
        }
    }

    /** Takes the labels of dead processes with it. */
    @Override
    public void unlabel(int session, int label) throws SQLException {
        if (link.isAdmin()) {
            link.execute(
                    "DELETE FROM intarsia_waiters WHERE session_id = ? OR session_id NOT IN (SELECT SESSION_ID"
                            + SESSIONS + ")",
                    session);
        }
    }

    @Override
    public Map<Integer, Integer> labels() throws SQLException {
        if (!link.isAdmin() || !link.tables().exists(OwnTable.WAITERS)) {
            return Map.of();
        }
        return link
                .query("SELECT session_id, label FROM intarsia_waiters", row -> Map.entry(row.getInt(1), row.getInt(2)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public void abort(int session) throws SQLException {
        link.execute("CALL ABORT_SESSION(?)", session);
    }

    @Override
    public Set<Integer> sessions(String application) throws SQLException {
        return sample().stream().map(Session::id).collect(Collectors.toSet());
    }

    @Override
    public String presence() throws SQLException {
        requireAdmin();
        return link.query("SELECT " + TOKEN + SESSIONS + " WHERE SESSION_ID = SESSION_ID()", row -> row.getString(1))
                .get(0);
    }

    @Override
    public boolean isPresent(String token) throws SQLException {
        requireAdmin();
        return link.holds("SELECT TRUE" + SESSIONS + " WHERE " + TOKEN + " = ?", token);
    }

    private void requireAdmin() throws SQLException {
        if (!link.isAdmin()) {
            throw new SQLException("the user of an H2 log site needs admin rights", "42501");
        }
    }

    @Override
    public List<String> durabilityFindings() {
        if (!link.isPersistent()) {
            return List.of("the database is in memory and ends with its process; keep it in a file");
        }
        return link.isAdmin()
                ? List.of()
                : List.of(
                        "without admin rights commits cannot be forced to disk; grant them with ALTER USER ... ADMIN TRUE");
    }
}

package io.intarsia.h2.connection;

import io.intarsia.xa.connection.MonitorCommands;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** H2's table of sessions, in which only an admin sees more than itself. */
final class H2Monitor implements MonitorCommands {
    private static final String SESSIONS = " FROM INFORMATION_SCHEMA.SESSIONS";
    private static final String TOKEN = "SESSION_ID || '@' || CAST(EXTRACT(EPOCH FROM SESSION_START) AS VARCHAR)";

    /** A session whose holder has rolled back to a savepoint spins instead of sleeping, and shows it only at times. */
    private static final int SAMPLES = 50;

    private final H2SiteConnection link;

    H2Monitor(H2SiteConnection link) {
        this.link = link;
    }

    private record Sample(int id, int holder, boolean running, boolean holdsLocks) {}

    private record Label(int session, int label, boolean blocked) {}

    /** H2 hides some waits, but a read never waits for a row. */
    @Override
    public boolean mayBeWaiting(int session, boolean writes) {
        return writes;
    }

    @Override
    public List<Wait> waits() throws SQLException {
        List<Wait> waits = new ArrayList<>();
        Map<Integer, Boolean> blocked = labelRows().stream().collect(Collectors.toMap(Label::session, Label::blocked));
        for (Sample session : sample()) {
            int holder = session.holder();
            if (holder == 0 && session.running() && blocked.containsKey(session.id())) {
                holder = hiddenHolder(session.id(), blocked.getOrDefault(session.id(), false));
            }
            if (holder != 0) {
                waits.add(new Wait(session.id(), holder));
            }
        }
        return waits;
    }

    /**
     * H2 never shows for whom an insert into a unique index waits. If the session is known to be blocked, and only one
     * other has held locks throughout, it is that one. Zero if there is no telling.
     */
    private int hiddenHolder(int waiter, boolean blocked) throws SQLException {
        Set<Integer> candidates = new HashSet<>(sessions(""));
        candidates.remove(waiter);
        for (int attempt = 0; attempt < SAMPLES; attempt++) {
            for (Sample session : sample()) {
                if (session.id() == waiter && (session.holder() != 0 || !session.running())) {
                    return session.holder();
                }
                if (!session.holdsLocks()) {
                    candidates.remove(session.id());
                }
            }
            if (blocked && candidates.size() == 1) {
                return candidates.iterator().next();
            }
        }
        return 0;
    }

    private List<Sample> sample() throws SQLException {
        return link.query(
                "SELECT SESSION_ID, BLOCKER_ID, EXECUTING_STATEMENT_START IS NOT NULL, CONTAINS_UNCOMMITTED" + SESSIONS,
                row -> new Sample(row.getInt(1), row.getInt(2), row.getBoolean(3), row.getBoolean(4)));
    }

    @Override
    public void label(Session session, int label) throws SQLException {
        if (link.isAdmin()) {
            link.tables().create(H2InternalTables.WAITERS);
            link.execute(
                    "MERGE INTO intarsia_waiters KEY (session_id) VALUES (?, ?, ?)",
                    session.id(),
                    label,
                    session.blocked());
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
        return labelRows().stream().collect(Collectors.toMap(Label::session, Label::label));
    }

    private List<Label> labelRows() throws SQLException {
        if (!link.isAdmin() || !link.tables().exists(H2InternalTables.WAITERS)) {
            return List.of();
        }
        return link.query(
                "SELECT session_id, label, blocked FROM intarsia_waiters",
                row -> new Label(row.getInt(1), row.getInt(2), row.getBoolean(3)));
    }

    @Override
    public void abort(int session) throws SQLException {
        link.execute("CALL ABORT_SESSION(?)", session);
    }

    @Override
    public Set<Integer> sessions(String application) throws SQLException {
        return sample().stream().map(Sample::id).collect(Collectors.toSet());
    }

    @Override
    public boolean namesSessions() {
        return false;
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

    @Override
    public List<String> cautions() throws SQLException {
        return link.lossOfCommits().stream().toList();
    }
}

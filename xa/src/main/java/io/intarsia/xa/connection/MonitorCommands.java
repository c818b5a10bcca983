package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a site can tell of its sessions and its settings, on a connection in auto-commit mode. */
public interface MonitorCommands {
    /** A session that waits for a lock of another's. */
    record Wait(int waiter, int holder) {}

    /** One of our sessions, and whether we know it to be waiting for a lock. */
    record Session(int id, boolean blocked) {}

    /** False if the session, which runs a slow statement, is merely busy. */
    boolean mayBeWaiting(int session, boolean writes) throws SQLException;

    List<Wait> waits() throws SQLException;

    /** Shows every process that the session belongs to the transaction with this label, a number of 24 bits. */
    void label(Session session, int label) throws SQLException;

    /** On the connection that gave the label. */
    void unlabel(int session, int label) throws SQLException;

    /** The labels by session. */
    Map<Integer, Integer> labels() throws SQLException;

    /** Ends a session whose statement cannot be cancelled, so that its locks are freed. */
    void abort(int session) throws SQLException;

    /** The sessions of this database that bear the application's name or, where names are not kept, all. */
    Set<Integer> sessions(String application) throws SQLException;

    /** Whether the site keeps the applications' names. */
    boolean namesSessions();

    /** A token that {@link #isPresent} finds for as long as this connection lasts. */
    String presence() throws SQLException;

    boolean isPresent(String token) throws SQLException;

    /** Why commits might not outlast a crash, each with its remedy. */
    List<String> durabilityFindings() throws SQLException;

    /** What could lose commits too, but has a remedy whose price the operator must weigh. */
    List<String> cautions() throws SQLException;
}

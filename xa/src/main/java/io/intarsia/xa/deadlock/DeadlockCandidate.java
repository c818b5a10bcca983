package io.intarsia.xa.deadlock;

import io.intarsia.error.SqlError;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.pool.SiteEndpoint;
import java.util.List;
import java.util.Map;

/** A transaction at several sites, which could therefore be in a deadlock that no site sees. Any thread may ask. */
public interface DeadlockCandidate {
    /** A statement that has run for so long that it may be waiting. */
    record Slow(SiteEndpoint site, int session, boolean writes) {}

    List<Slow> slowStatements();

    default boolean isSlow() {
        return !slowStatements().isEmpty();
    }

    /**
     * Its sessions, whose connections from now on will serve no other transaction. So a label that is taken off late
     * never ties two transactions together.
     */
    Map<SiteEndpoint, MonitorCommands.Session> revealSessions();

    /** Stops the statement that waits. False if it is being stopped already. */
    boolean abort(SqlError reason);
}

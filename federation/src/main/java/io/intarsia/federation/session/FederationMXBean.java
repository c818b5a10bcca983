package io.intarsia.federation.session;

import java.util.List;
import java.util.Map;

/** A federation's counters in JMX, under {@code io.intarsia:type=Federation}. They count from its opening. */
public interface FederationMXBean {
    long getOpenSessions();

    long getStatements();

    long getFailedStatements();

    /** The statements that were parsed and planned because the cache had no plan for them. */
    long getPlansMade();

    long getReadOnlyCommits();

    long getOnePhaseCommits();

    long getTwoPhaseCommits();

    long getRollbacks();

    long getDeadlocks();

    /** What now waits for recovery. */
    long getInDoubt();

    /** The connections in use, by site. */
    Map<String, Integer> getActiveConnections();

    /** The connections that wait in the pool, by site. */
    Map<String, Integer> getIdleConnections();

    /** The threads that wait for a connection, by site. */
    Map<String, Integer> getWaitingThreads();

    List<String> getSitesDown();
}

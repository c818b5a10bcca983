package io.intarsia.federation.connector;

import io.intarsia.sql.function.SessionState.AdvisoryLock;

/** The queries with which a site takes and releases an advisory lock of a connection. */
public interface AdvisoryLockQueries {
    /** One that does not wait gives false if somebody else has the lock. */
    String lock(AdvisoryLock lock, boolean wait);

    String unlock(AdvisoryLock lock);

    /** The parameters of either query. */
    Object[] parameters(AdvisoryLock lock);
}

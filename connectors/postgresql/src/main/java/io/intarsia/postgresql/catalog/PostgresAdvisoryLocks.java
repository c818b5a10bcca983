package io.intarsia.postgresql.catalog;

import io.intarsia.federation.connector.AdvisoryLockQueries;
import io.intarsia.sql.function.SessionState.AdvisoryLock;

/** Calls PostgreSQL's own functions for advisory locks. */
final class PostgresAdvisoryLocks implements AdvisoryLockQueries {
    @Override
    public String lock(AdvisoryLock lock, boolean wait) {
        return query(wait ? "pg_advisory_lock" : "pg_try_advisory_lock", lock);
    }

    @Override
    public String unlock(AdvisoryLock lock) {
        return query("pg_advisory_unlock", lock);
    }

    private static String query(String function, AdvisoryLock lock) {
        return "select pg_catalog." + function + (lock.shared() ? "_shared" : "") + (lock.pair() ? "(?, ?)" : "(?)");
    }

    @Override
    public Object[] parameters(AdvisoryLock lock) {
        return lock.pair()
                ? new Object[] {(int) (lock.key() >> Integer.SIZE), (int) lock.key()}
                : new Object[] {lock.key()};
    }
}

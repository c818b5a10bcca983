package io.intarsia.xa.engine;

import io.intarsia.error.SqlState;
import io.intarsia.xa.LockMode;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;

/** Advisory locks, and rows where there may be more than PostgreSQL's lock table holds. */
final class PostgresLocks implements LockCommands {
    private static final String GATE = "(" + 0x494E5441 + ", 0)";

    private static final String OPEN_GATE = "SELECT pg_advisory_unlock" + GATE;

    private static final String CLOSE_GATE = waitingAtMost(Link.SLICE, "pg_advisory_lock");

    private final PostgresLink link;

    PostgresLocks(PostgresLink link) {
        this.link = link;
    }

    @Override
    public Optional<OwnTable> tableFor(LockMode mode) {
        return mode == LockMode.CLAIM ? Optional.of(OwnTable.LOCKS) : Optional.empty();
    }

    @Override
    public Optional<OwnTable> gateTable() {
        return Optional.empty();
    }

    @Override
    public void lock(LockMode mode, long[] keys) throws SQLException {
        switch (mode) {
            case SHARED -> link.execute("SELECT count(pg_advisory_xact_lock_shared(key)) FROM unnest(?) key", keys);
            case EXCLUSIVE -> link.execute("SELECT count(pg_advisory_xact_lock(key)) FROM unnest(?) key", keys);
            // Whoever inserts the same key waits for this transaction, although the row is deleted again.
            case CLAIM ->
                link.execute(
                        "INSERT INTO intarsia_locks SELECT unnest(?); DELETE FROM intarsia_locks WHERE lock_key = ANY (?)",
                        keys,
                        keys);
        }
    }

    @Override
    public void passGate(Duration wait) throws SQLException {
        link.execute(passGateCommand(wait));
    }

    static String passGateCommand(Duration wait) {
        return waitingAtMost(wait, "pg_advisory_xact_lock_shared");
    }

    private static String waitingAtMost(Duration wait, String function) {
        return "SELECT set_config('lock_timeout', '" + wait.toMillis() + "', true), " + function + GATE;
    }

    @Override
    public boolean closesGateOutsideTransactions() {
        return true;
    }

    @Override
    public boolean closeGate() throws SQLException {
        try {
            link.execute(CLOSE_GATE);
            return true;
        } catch (SQLException failure) {
            if (!SqlState.LOCK_NOT_AVAILABLE.code().equals(failure.getSQLState())) {
                throw failure;
            }
            // The lock may have been granted just as the time ran out.
            link.execute("SELECT pg_advisory_unlock_all()");
            return false;
        }
    }

    @Override
    public void openGate() throws SQLException {
        link.execute(OPEN_GATE);
    }

    /** The first query of a transaction takes the snapshot before it runs. */
    @Override
    public void beginSnapshotAndOpenGate(boolean readOnly) throws SQLException {
        link.beginWith(PostgresLink.snapshotCommand(readOnly) + "; " + OPEN_GATE);
    }

    /** At REPEATABLE READ both forms of ON CONFLICT fail if they meet a version that the snapshot does not hold. */
    @Override
    public void takeTickets(SortedMap<String, Boolean> written, boolean ticketsInSnapshot) throws SQLException {
        for (Map.Entry<String, Boolean> table : written.entrySet()) {
            String insert = "INSERT INTO intarsia_tickets AS old VALUES (?, 0) ON CONFLICT (table_name) DO ";
            if (table.getValue()) {
                link.execute(insert + "UPDATE SET ticket = old.ticket + 1", table.getKey());
            } else {
                link.execute(
                        insert + "NOTHING; SELECT FROM intarsia_tickets WHERE table_name = ? FOR SHARE",
                        table.getKey(),
                        table.getKey());
            }
        }
    }
}

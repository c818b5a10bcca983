package io.intarsia.h2.connection;

import io.intarsia.xa.connection.AdvisoryGate;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.LockCommands;
import io.intarsia.xa.connection.LockMode;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.LongStream;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * H2 has neither advisory nor shared locks. Here a lock is a row that is inserted and deleted again: whoever inserts
 * the same row waits until the transaction ends. A key has several rows, of which a shared lock takes the one that
 * belongs to its connection and an exclusive lock takes all.
 */
final class H2Locks implements LockCommands {
    private static final int SLOTS = 16;

    private static final String INSERT = "INSERT INTO intarsia_locks SELECT * FROM UNNEST(CAST(? AS BIGINT ARRAY))";
    private static final String DELETE = "DELETE FROM intarsia_locks WHERE lock_key = ANY (?)";

    /** H2 compares each row with the whole array. */
    private static final int ROWS_AT_ONCE = 512;

    private final H2SiteConnection link;
    private final long[] gate;

    H2Locks(H2SiteConnection link, int gate) {
        this.gate = new long[] {gate};
        this.link = link;
    }

    @Override
    public Optional<InternalTable> tableFor(LockMode mode) {
        return gateTable();
    }

    @Override
    public Optional<InternalTable> gateTable() {
        return Optional.of(InternalTable.LOCKS);
    }

    @Override
    public void lock(LockMode mode, long[] keys) throws SQLException {
        Long[] rows = rows(mode, keys);
        for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
            Object part = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + ROWS_AT_ONCE));
            insert(part);
            link.execute(DELETE, part);
        }
    }

    /**
     * When its wait runs out, H2 repeats an insert without undoing it, and trips over the rows it has just inserted. But
     * the rows may also be ones that somebody has committed by mistake, which would bar these keys for ever.
     *
     * @return whether it has deleted such rows
     */
    private boolean insert(Object rows) throws SQLException {
        for (boolean cleared = false; ; cleared = true) {
            try {
                link.tables().pastGuard(INSERT, rows);
                return cleared;
            } catch (SQLException failure) {
                if (failure.getErrorCode() != ErrorCode.DUPLICATE_KEY_1) {
                    throw failure;
                }
                if (cleared || link.execute(DELETE, rows) == 0) {
                    throw timeout("the lock of a key", failure);
                }
            }
        }
    }

    private Long[] rows(LockMode mode, long[] keys) {
        int first = mode == LockMode.SHARED ? link.session() % SLOTS : 0;
        int count = mode == LockMode.EXCLUSIVE ? SLOTS : 1;
        return Arrays.stream(keys)
                .flatMap(key -> LongStream.range(first, first + count).map(slot -> key * SLOTS + slot))
                .distinct()
                .boxed()
                .toArray(Long[]::new);
    }

    @Override
    public void passGate(Duration wait) throws SQLException {
        long start = System.nanoTime();
        while (!passGateOnce()) {
            if (System.nanoTime() - start >= wait.toNanos()) {
                throw timeout("the commit gate", null);
            }
        }
    }

    private boolean passGateOnce() throws SQLException {
        try {
            lock(LockMode.SHARED, gate);
            return true;
        } catch (SQLException failure) {
            if (H2SiteConnection.isLockTimeout(failure)) {
                return false;
            }
            throw failure;
        }
    }

    private static SQLException timeout(String lock, @Nullable SQLException cause) {
        return new SQLException("timed out waiting for " + lock, "HYT00", ErrorCode.LOCK_TIMEOUT_1, cause);
    }

    @Override
    public Optional<AdvisoryGate> advisoryGate() {
        return Optional.empty();
    }

    @Override
    public boolean closeGate() throws SQLException {
        link.begin(false);
        try {
            Object rows = rows(LockMode.EXCLUSIVE, gate);
            if (insert(rows)) {
                // Opening the gate is a rollback, which would bring them back.
                link.execute(DELETE, rows);
                link.commit();
                return false;
            }
            return true;
        } catch (SQLException failure) {
            if (H2SiteConnection.isLockTimeout(failure)) {
                link.rollback();
                return false;
            }
            if (failure.getErrorCode() == ErrorCode.DATABASE_IS_READ_ONLY) {
                return true;
            }
            throw failure;
        }
    }

    @Override
    public void openGate() throws SQLException {
        link.rollback();
    }

    /**
     * Locking or changing a row that is newer than the snapshot fails, and so does inserting one that is there. A table
     * that is younger than the snapshot shows its latest rows, so there every ticket is taken to be new.
     */
    @Override
    public void takeTickets(SortedMap<String, Boolean> written, boolean ticketsInSnapshot) throws SQLException {
        for (Map.Entry<String, Boolean> table : written.entrySet()) {
            if (!ticketsInSnapshot || !takeTicket(table.getKey(), table.getValue())) {
                link.tables().pastGuard("INSERT INTO intarsia_tickets VALUES (?, 0)", table.getKey());
            }
        }
    }

    private boolean takeTicket(String table, boolean written) throws SQLException {
        return written
                ? link.tables().pastGuard("UPDATE intarsia_tickets SET ticket = ticket + 1 WHERE table_name = ?", table)
                        > 0
                : link.holds("SELECT TRUE FROM intarsia_tickets WHERE table_name = ? FOR UPDATE", table);
    }
}

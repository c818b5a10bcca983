package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.SortedMap;

/**
 * Locks that are not on the application's rows, on one connection.
 *
 * <p>One of them is the site's commit gate. A transaction passes it, in shared mode, before it prepares, and holds it
 * until it has ended, through any crash. A reader closes it, in exclusive mode, while it takes its snapshots.
 */
public interface LockCommands {
    /** The table that must exist before keys are locked in this mode. */
    Optional<InternalTable> tableFor(LockMode mode);

    /** The table without which there is no gate. A transaction creates it before it first passes. */
    Optional<InternalTable> gateTable();

    /** Locks the keys, in the order given, until the transaction ends. */
    void lock(LockMode mode, long[] keys) throws SQLException;

    void passGate(Duration wait) throws SQLException;

    /** Empty where closing the gate takes a transaction, and no attempt is sure not to wait. */
    Optional<AdvisoryGate> advisoryGate();

    /** On a connection with no transaction. False if the gate stayed in use for a whole {@link SiteConnection#SLICE}. */
    boolean closeGate() throws SQLException;

    void openGate() throws SQLException;

    /**
     * Locks the tickets of these tables until the transaction ends, and advances those of the written ones. Fails with
     * 40001 or 23505 if another transaction has advanced one since this one's snapshot.
     *
     * @param ticketsInSnapshot false if the table of tickets may be younger than the snapshot
     */
    void takeTickets(SortedMap<String, Boolean> written, boolean ticketsInSnapshot) throws SQLException;
}

package io.intarsia.xa.connection;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** What more can be done with a commit gate that is an advisory lock, and so belongs to the session. */
public interface AdvisoryGate {
    /** Passes the gate if that needs no waiting. */
    boolean tryPass() throws SQLException;

    /** Undoes {@link #tryPass}, which must be the last thing that the transaction did. */
    void backOut() throws SQLException;

    /** Closes the gate if that needs no waiting. */
    boolean tryClose() throws SQLException;

    /** SQL that takes a snapshot, opens the gate, and runs the query on that snapshot. */
    String opening(String query);

    /** On the connection that has closed the gate: runs SQL from {@link #opening}. The gate is open even if it fails. */
    ResultSet openAndQuery(PreparedStatement statement) throws SQLException;

    /** On the connection that has closed the gate: takes a snapshot and then opens the gate, in one round trip. */
    void beginSnapshotAndOpen(boolean readOnly) throws SQLException;
}

package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.util.List;

/**
 * For a site that can roll a prepared branch back only on the connection that prepared it, or after the database has
 * been closed and opened again. A rollback at any other time may damage the branch's rows.
 */
public interface ConnectionBoundBranches {
    /** The tables that must exist before {@link #announce}, and before a branch is prepared. */
    List<InternalTable> tables();

    /** Notes, until the database is next opened, that the owner prepares branches in it from this number on. */
    void announce(String owner, long number) throws SQLException;

    /** Whether the owner's branch cannot be rolled back from here before {@link #reopen}. */
    boolean needsReopening(String owner, long number) throws SQLException;

    /** Closes the database and all its connections. False, with nothing done, if that would lose its data. */
    boolean reopen() throws SQLException;
}

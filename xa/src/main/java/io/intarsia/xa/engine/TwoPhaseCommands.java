package io.intarsia.xa.engine;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The site's side of two-phase commit, on one connection. These are the commands that the drivers' own XA resources
 * send; sending them here spares a round trip for each branch and lets the commit gate travel with them.
 */
public interface TwoPhaseCommands {
    /** Begins the name of every branch of ours. Names are at most 199 letters, digits, dashes and underscores. */
    String PREFIX = "intarsia_";

    /**
     * The names of branches that leave a marker where the site needs one. The index of such a branch begins with a zero
     * of its own, or with a capital under an outside manager; release 0.1.0 wrote neither, and reads both.
     */
    Pattern MARKED = Pattern.compile(PREFIX + "(\\p{XDigit}{16}-\\d+_0\\d+|x\\p{XDigit}{8}[A-Z].*)");

    static boolean isMarked(String name) {
        return MARKED.matcher(name).matches();
    }

    /** A prepared branch. H2 does not record since when. */
    record Prepared(String name, Optional<Instant> since) {}

    /** Prepares the open transaction durably. Given a time to wait, it first passes the commit gate. */
    void prepare(String name, Optional<Duration> gateWait) throws SQLException;

    /** Passes the commit gate and commits the open transaction, unprepared. */
    void commitThroughGate(Duration gateWait) throws SQLException;

    /** Durably ends a prepared branch, this connection's or another's. False if the site has none of that name. */
    boolean finish(String name, boolean commit) throws SQLException;

    /** The branches of ours that are prepared in this database. */
    List<Prepared> prepared() throws SQLException;

    /** Whether a branch can be rolled back only on the connection that prepared it, or after a reopening. */
    boolean tiesBranchesToConnections();

    /** Notes, until the database is next opened, that the owner prepares branches in it from this number on. */
    void announce(String owner, long number) throws SQLException;

    /** Whether the owner's branch cannot be rolled back from here before {@link #reopen}. */
    boolean needsReopening(String owner, long number) throws SQLException;

    /** Closes the database and all its connections. False, with nothing done, if that would lose its data. */
    boolean reopen() throws SQLException;
}

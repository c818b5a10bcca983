package io.intarsia.xa.engine;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Two-phase commit on H2, which forces nothing to disk unless told to.
 *
 * <p>Once the connection that prepared a branch is gone, an attempt to roll the branch back fails half-way and leaves
 * its rows damaged, unless the database has been opened anew. Since trying is no way to find out, whoever prepares
 * branches first leaves a row in a table whose rows do not outlast the opening.
 */
final class H2TwoPhase implements TwoPhaseCommands {
    /** The form of H2's XA resource, which another program's recovery needs in order to list the branches at all. */
    private static final String XID = "XID|" + 0x494E5441 + "||";

    private final H2Link link;
    private final H2BranchMarkers markers;
    private @Nullable String held;

    H2TwoPhase(H2Link link) {
        this.link = link;
        this.markers = new H2BranchMarkers(link);
    }

    @Override
    public void prepare(String name, Optional<Duration> gateWait) throws SQLException {
        if (gateWait.isPresent()) {
            link.locks().passGate(gateWait.get());
        }
        link.executeOnce(H2BranchMarkers.marking(name) + "; PREPARE COMMIT " + quoted(name));
        held = name;
        link.makeDurable();
    }

    @Override
    public void commitThroughGate(Duration gateWait) throws SQLException {
        link.locks().passGate(gateWait);
        link.commit();
    }

    @Override
    public boolean finish(String name, boolean commit) throws SQLException {
        boolean own = name.equals(held);
        held = null;
        if (!isPrepared(name)) {
            return false;
        }
        if (own ? !finishOwn(name, commit) : !finishOrphan(name, commit)) {
            return false;
        }
        link.makeDurable();
        return true;
    }

    private boolean finishOwn(String name, boolean commit) throws SQLException {
        boolean found = end(name, commit);
        if (found && commit) {
            markers.noteCommitted();
        }
        return found;
    }

    /** A connection that H2 has renewed by itself, as with AUTO_SERVER, can meet a stale name here for the first time. */
    private boolean finishOrphan(String name, boolean commit) throws SQLException {
        if (markers.isStale(name)) {
            end(name, false);
            return false;
        }
        if (commit) {
            // H2 does not notice that such a commit changes tables, and would go on serving cached results.
            link.executeOnce("SET OPTIMIZE_REUSE_RESULTS 0");
        }
        boolean found = end(name, commit);
        if (found) {
            markers.noteRecovered(name);
        }
        return found;
    }

    private boolean end(String name, boolean commit) throws SQLException {
        try {
            link.executeOnce((commit ? "COMMIT TRANSACTION " : "ROLLBACK TRANSACTION ") + quoted(name));
            return true;
        } catch (SQLException failure) {
            if (failure.getErrorCode() == ErrorCode.TRANSACTION_NOT_FOUND_1) {
                return false;
            }
            throw failure;
        }
    }

    /**
     * Rolls back the transactions that are in doubt only by a stale name. They appear when a database is opened, and so
     * before any connection to it is made. No log is needed, and no reopening, since their own sessions are long gone.
     */
    void rollBackStale() throws SQLException {
        for (Prepared listed : prepared()) {
            if (markers.isStale(listed.name()) && !link.connection().isReadOnly()) {
                end(listed.name(), false);
            }
        }
    }

    private boolean isPrepared(String name) throws SQLException {
        return link.holds("SELECT TRUE FROM INFORMATION_SCHEMA.IN_DOUBT WHERE TRANSACTION_NAME = ?", xid(name));
    }

    @Override
    public List<Prepared> prepared() throws SQLException {
        List<String> xids =
                link.query("SELECT TRANSACTION_NAME FROM INFORMATION_SCHEMA.IN_DOUBT", row -> row.getString(1));

        return xids.stream()
                .filter(xid -> xid.startsWith(XID))
                .map(xid -> xid.substring(XID.length(), xid.length() - (xid.charAt(xid.length() - 1) - '0')))
                .map(name -> new Prepared(name, Optional.empty()))
                .toList();
    }

    /** A name passes for Base64 once its length is a multiple of four. The filler says how long it is itself. */
    private static String xid(String name) {
        int filler = 4 - name.length() % 4;
        return XID + name + Integer.toString(filler).repeat(filler);
    }

    private static String quoted(String name) {
        return '"' + xid(name) + '"';
    }

    @Override
    public boolean tiesBranchesToConnections() {
        return true;
    }

    @Override
    public void announce(String owner, long number) throws SQLException {
        link.execute("INSERT INTO intarsia_preparers VALUES (?, ?)", owner, number);
    }

    @Override
    public boolean needsReopening(String owner, long number) throws SQLException {
        return !link.tables().exists(OwnTable.PREPARERS)
                || link.holds("SELECT TRUE FROM intarsia_preparers WHERE owner = ? AND since <= ?", owner, number);
    }

    @Override
    public boolean reopen() throws SQLException {
        if (link.isPersistent()) {
            link.executeOnce("SHUTDOWN");
        }
        return link.isPersistent();
    }
}

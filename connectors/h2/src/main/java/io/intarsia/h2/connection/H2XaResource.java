package io.intarsia.h2.connection;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.SiteXaResource;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Two-phase commit on H2, which forces nothing to disk unless told to. A prepared branch occupies its connection. */
final class H2XaResource extends SiteXaResource {
    /** The form of H2's XA resource, which another program's recovery needs in order to list the branches at all. */
    private static final String XID = "XID|" + BranchXid.FORMAT + "||";

    private final H2SiteConnection link;
    private final H2BranchMarkers markers;
    private @Nullable BranchXid held;

    H2XaResource(H2SiteConnection link) {
        super(link);
        this.link = link;
        this.markers = new H2BranchMarkers(link);
    }

    @Override
    protected void prepareBranch(BranchXid xid, Optional<Duration> gateWait) throws SQLException {
        String name = xid.name();
        if (gateWait.isPresent()) {
            link.locks().passGate(gateWait.get());
        }
        link.executeOnce(H2BranchMarkers.marking(name) + "; PREPARE COMMIT " + quoted(name));
        link.makeDurable();
        held = xid;
    }

    @Override
    protected @Nullable BranchXid heldBranch() {
        return held;
    }

    @Override
    protected void commitThroughGate(Duration gateWait) throws SQLException {
        link.locks().passGate(gateWait);
        link.commit();
    }

    @Override
    protected boolean finishBranch(BranchXid xid, boolean commit) throws SQLException {
        String name = xid.name();
        boolean own = xid.equals(held);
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
        for (BranchXid listed : preparedBranches()) {
            if (markers.isStale(listed.name()) && !link.connection().isReadOnly()) {
                end(listed.name(), false);
            }
        }
    }

    private boolean isPrepared(String name) throws SQLException {
        return link.holds("SELECT TRUE FROM INFORMATION_SCHEMA.IN_DOUBT WHERE TRANSACTION_NAME = ?", xid(name));
    }

    @Override
    protected List<BranchXid> preparedBranches() throws SQLException {
        List<String> xids =
                link.query("SELECT TRANSACTION_NAME FROM INFORMATION_SCHEMA.IN_DOUBT", row -> row.getString(1));

        return xids.stream()
                .filter(xid -> xid.startsWith(XID))
                .map(xid -> xid.substring(XID.length(), xid.length() - (xid.charAt(xid.length() - 1) - '0')))
                .map(BranchXid::new)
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
}

package io.intarsia.xa.connection;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * One connection as an XA resource. This class keeps the standard's states and error codes; a connector adds its
 * engine's commands. The JDBC drivers' own resources will not do: they report success for a branch that prepared
 * nothing, and cost a round trip to start.
 *
 * <p>A branch gets its name only when its transaction commits, so {@link #start} takes over whatever work is open on
 * the connection. A branch cannot be suspended, and its id must be a {@link BranchXid}.
 */
public abstract class SiteXaResource extends BasicXaResource {
    /** A branch from its start until it is prepared or ended. */
    private static final class OpenBranch {
        final BranchXid xid;
        boolean active = true;
        boolean rollbackOnly;
        boolean knownWriter;
        Optional<Duration> gateWait = Optional.empty();

        OpenBranch(BranchXid xid) {
            this.xid = xid;
        }
    }

    private final SiteConnection link;
    private @Nullable OpenBranch open;

    protected SiteXaResource(SiteConnection link) {
        this.link = link;
    }

    /** Prepares the open transaction durably. Given a time to wait, it first passes the commit gate. */
    protected abstract void prepareBranch(BranchXid xid, Optional<Duration> gateWait) throws SQLException;

    /** Passes the commit gate and commits the open transaction, unprepared. */
    protected abstract void commitThroughGate(Duration gateWait) throws SQLException;

    /** Durably ends a prepared branch, this connection's or another's. False if the site has none of that name. */
    protected abstract boolean finishBranch(BranchXid xid, boolean commit) throws SQLException;

    /** The prepared branch that occupies the connection, at an engine that does not detach it. */
    protected @Nullable BranchXid heldBranch() {
        return null;
    }

    /** The branches of ours that are prepared in this database. */
    protected abstract List<BranchXid> preparedBranches() throws SQLException;

    /**
     * Starts and ends a branch whose work is done, and is known to have changed or locked something. Its vote is then
     * never XA_RDONLY, which would free its locks, and the site is not asked whether it has written.
     *
     * @param gateWait if present, the prepare or one-phase commit first passes the commit gate, waiting so long at most
     */
    public final void enlistWriter(Xid xid, Optional<Duration> gateWait) throws XAException {
        start(xid, TMNOFLAGS);
        OpenBranch branch = requireOpen(xid);
        branch.knownWriter = true;
        branch.gateWait = gateWait;
        end(xid, TMSUCCESS);
    }

    @Override
    public final void start(Xid xid, int flags) throws XAException {
        if (flags == TMJOIN) {
            requireOpen(xid).active = true;
            return;
        }
        requireFlags(flags == TMNOFLAGS);
        BranchXid own = requireOwn(xid);
        if (open != null) {
            throw misuse(
                    isOpen(xid) ? XAException.XAER_DUPID : XAException.XAER_PROTO,
                    "the connection still serves branch " + open.xid);
        }
        requireNotHolding(null);
        try {
            if (link.connection().getAutoCommit()) {
                link.begin(false);
            }
        } catch (SQLException failure) {
            throw failed(XAException.XAER_RMERR, failure);
        }
        open = new OpenBranch(own);
    }

    @Override
    public final void end(Xid xid, int flags) throws XAException {
        requireFlags(flags == TMSUCCESS || flags == TMFAIL);
        OpenBranch branch = requireOpen(xid);
        if (!branch.active) {
            throw misuse(XAException.XAER_PROTO, "the work of branch " + xid + " has already ended");
        }
        branch.active = false;
        branch.rollbackOnly |= flags == TMFAIL;
    }

    /** After XAER_RMFAIL the branch may or may not be prepared. */
    @Override
    public final int prepare(Xid xid) throws XAException {
        OpenBranch branch = takeEnded(xid);
        try {
            requireCommittable(branch);
            if (!branch.knownWriter && !link.hasWritten()) {
                link.commit();
                return XA_RDONLY;
            }
            prepareBranch(branch.xid, branch.gateWait);
            return XA_OK;
        } catch (SQLException failure) {
            throw refused(failure);
        }
    }

    /** After XAER_RMFAIL the branch may or may not be committed.  */
    @Override
    public final void commit(Xid xid, boolean onePhase) throws XAException {
        if (!onePhase) {
            finish(xid, true);
            return;
        }
        OpenBranch branch = takeEnded(xid);
        try {
            requireCommittable(branch);
            if (branch.gateWait.isPresent()) {
                commitThroughGate(branch.gateWait.get());
            } else {
                link.commit();
            }
        } catch (SQLException failure) {
            throw refused(failure);
        }
        try {
            link.makeDurable();
        } catch (SQLException failure) {
            throw failed(XAException.XAER_RMFAIL, failure);
        }
    }

    /** Before rolling back another connection's branch, see {@link SiteConnection#boundBranches}. */
    @Override
    public final void rollback(Xid xid) throws XAException {
        if (!isOpen(xid)) {
            finish(xid, false);
            return;
        }
        takeEnded(xid);
        try {
            link.rollback();
        } catch (SQLException failure) {
            throw failed(XAException.XAER_RMERR, failure);
        }
    }

    /** The call that starts a scan returns all branches. */
    @Override
    public final Xid[] recover(int flags) throws XAException {
        requireFlags((flags & ~(TMSTARTRSCAN | TMENDRSCAN)) == 0);
        try {
            return (flags & TMSTARTRSCAN) == 0 ? new Xid[0] : preparedBranches().toArray(Xid[]::new);
        } catch (SQLException failure) {
            throw failed(XAException.XAER_RMERR, failure);
        }
    }

    private void finish(Xid xid, boolean commit) throws XAException {
        if (open != null) {
            throw misuse(
                    XAException.XAER_PROTO, "the connection serves branch " + open.xid + ", which is not prepared");
        }
        requireNotHolding(xid);
        try {
            if (!finishBranch(requireOwn(xid), commit)) {
                throw misuse(XAException.XAER_NOTA, "no branch " + xid + " is prepared");
            }
        } catch (SQLException failure) {
            // From a commit, XAER_RMERR would say that the branch is rolled back.
            throw failed(commit ? XAException.XAER_RMFAIL : XAException.XAER_RMERR, failure);
        }
    }

    /** Whatever else the connection ended would end the branch that it holds. */
    private void requireNotHolding(@Nullable Xid allowed) throws XAException {
        BranchXid held = heldBranch();
        if (held != null && !held.equals(allowed)) {
            throw misuse(XAException.XAER_PROTO, "the connection still holds the prepared branch " + held);
        }
    }

    private void requireCommittable(OpenBranch branch) throws SQLException {
        if (branch.rollbackOnly || link.isAborted()) {
            throw new SQLException(
                    "the transaction is rolled back, because its work failed", SqlState.TRANSACTION_ROLLBACK.code());
        }
    }

    /** XA_RB* promises that the branch is gone, whereas a site may keep the transaction open after a refusal. */
    private XAException refused(SQLException failure) {
        SqlError error = link.translate(failure);
        if (SiteErrors.isConnectionFailure(error)) {
            return new SiteXaException(XAException.XAER_RMFAIL, error, failure);
        }
        try {
            link.rollback();
        } catch (SQLException unanswered) {
            failure.addSuppressed(unanswered);
            return new SiteXaException(XAException.XAER_RMFAIL, error, failure);
        }
        return new SiteXaException(rollbackCode(error), error, failure);
    }

    private static int rollbackCode(SqlError error) {
        if (error.code().startsWith("23")) {
            return XAException.XA_RBINTEGRITY;
        } else if (error.is(SqlState.DEADLOCK_DETECTED)) {
            return XAException.XA_RBDEADLOCK;
        } else if (error.is(SqlState.LOCK_NOT_AVAILABLE)) {
            return XAException.XA_RBTIMEOUT;
        }
        return error.is(SqlState.SERIALIZATION_FAILURE) ? XAException.XA_RBTRANSIENT : XAException.XA_RBROLLBACK;
    }

    private XAException failed(int code, SQLException failure) {
        SqlError error = link.translate(failure);
        return new SiteXaException(
                SiteErrors.isConnectionFailure(error) ? XAException.XAER_RMFAIL : code, error, failure);
    }

    private static XAException misuse(int code, String message) {
        SqlError error = SqlState.INTERNAL_ERROR.error(message);
        return new SiteXaException(code, error, new SQLException(message, error.code()));
    }

    /** The first step of preparing or ending a branch, after which the resource is free whatever happens. */
    private OpenBranch takeEnded(Xid xid) throws XAException {
        OpenBranch branch = requireOpen(xid);
        if (branch.active) {
            throw misuse(XAException.XAER_PROTO, "the work of branch " + xid + " has not ended");
        }
        open = null;
        return branch;
    }

    private boolean isOpen(Xid xid) {
        return open != null && open.xid.equals(xid);
    }

    private OpenBranch requireOpen(Xid xid) throws XAException {
        if (open == null || !isOpen(xid)) {
            throw misuse(XAException.XAER_NOTA, "the connection does not serve branch " + xid);
        }
        return open;
    }

    private static BranchXid requireOwn(Xid xid) throws XAException {
        if (xid instanceof BranchXid own) {
            return own;
        }
        throw misuse(XAException.XAER_INVAL, "not the id of a site's branch: " + xid);
    }

    private static void requireFlags(boolean supported) throws XAException {
        if (!supported) {
            throw misuse(XAException.XAER_INVAL, "these XA flags are not supported");
        }
    }
}

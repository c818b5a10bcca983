package io.intarsia.jdbc;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.session.Session;
import io.intarsia.xa.connection.BasicXaResource;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * A session as an XA resource. It serves one transaction at a time, from its start until it is prepared or ended. A
 * prepared one belongs to the federation, and any resource of any process can finish it.
 */
final class FederationXAResource extends BasicXaResource {
    private final Session session;

    /** The transactions whose outcome this resource has reported as heuristic. */
    private final Set<String> hazards = ConcurrentHashMap.newKeySet();

    /** The transaction that the session holds, if any. */
    private @Nullable String held;

    private boolean active;
    private boolean rollbackOnly;

    FederationXAResource(Session session) {
        this.session = session;
    }

    @Override
    public synchronized void start(Xid xid, int flags) throws XAException {
        if (flags == TMJOIN || flags == TMRESUME) {
            requireHeld(xid);
        } else if (flags != TMNOFLAGS) {
            throw error(XAException.XAER_INVAL, xid, "unknown flags " + flags);
        } else if (held != null) {
            throw error(
                    holds(xid) ? XAException.XAER_DUPID : XAException.XAER_PROTO,
                    xid,
                    "the connection still serves " + held);
        } else if (session.inTransaction()) {
            throw error(XAException.XAER_OUTSIDE, xid, "the connection is in a transaction of its own");
        } else {
            attempt(xid, XAException.XAER_RMFAIL, session::beginManaged);
            held = describe(xid);
            rollbackOnly = false;
        }
        active = true;
    }

    @Override
    public synchronized void end(Xid xid, int flags) throws XAException {
        if (flags != TMSUCCESS && flags != TMFAIL && flags != TMSUSPEND) {
            throw error(XAException.XAER_INVAL, xid, "unknown flags " + flags);
        }
        requireHeld(xid);
        active = false;
        rollbackOnly |= flags == TMFAIL;
    }

    @Override
    public synchronized int prepare(Xid xid) throws XAException {
        letGo(xid);
        try {
            return session.prepareManaged(xid) ? XA_OK : XA_RDONLY;
        } catch (RuntimeException failure) {
            throw error(XAException.XA_RBROLLBACK, xid, failure);
        }
    }

    @Override
    public synchronized void commit(Xid xid, boolean onePhase) throws XAException {
        if (!onePhase) {
            finish(xid, true);
            return;
        }
        letGo(xid);
        try {
            session.commitManaged();
        } catch (RuntimeException failure) {
            boolean unknown = !(failure instanceof SqlError error) || error.is(SqlState.TRANSACTION_RESOLUTION_UNKNOWN);
            throw error(unknown ? XAException.XAER_RMFAIL : XAException.XA_RBROLLBACK, xid, failure);
        }
    }

    @Override
    public synchronized void rollback(Xid xid) throws XAException {
        if (holds(xid)) {
            held = null;
            // A manager that times a transaction out calls from another thread, while a statement may be waiting.
            session.cancelRunning();
            attempt(xid, XAException.XAER_RMERR, session::rollbackManaged);
        } else {
            finish(xid, false);
        }
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        try {
            return (flags & TMSTARTRSCAN) == 0
                    ? new Xid[0]
                    : session.federation().sites().recover().toArray(Xid[]::new);
        } catch (RuntimeException failure) {
            throw error(XAException.XAER_RMFAIL, null, failure);
        }
    }

    @Override
    public void forget(Xid xid) throws XAException {
        if (!hazards.remove(describe(xid))) {
            throw error(XAException.XAER_NOTA, xid, "there is no heuristic outcome");
        }
    }

    private void finish(Xid xid, boolean commit) throws XAException {
        if (holds(xid)) {
            throw error(XAException.XAER_PROTO, xid, "it is not prepared");
        }
        try {
            if (!session.federation().sites().finish(xid, commit)) {
                throw error(XAException.XAER_NOTA, xid, "no site knows it");
            }
        } catch (RuntimeException failure) {
            if (failure instanceof SqlError error && error.is(SqlState.TRANSACTION_RESOLUTION_UNKNOWN)) {
                hazards.add(describe(xid));
                throw error(XAException.XA_HEURHAZ, xid, failure);
            }
            throw error(XAException.XAER_RMFAIL, xid, failure);
        }
    }

    /** The first step of preparing or committing, after which the session is free whatever happens. */
    private void letGo(Xid xid) throws XAException {
        requireHeld(xid);
        if (active) {
            throw error(XAException.XAER_PROTO, xid, "end has not been called");
        }
        held = null;
        if (rollbackOnly) {
            attempt(xid, XAException.XAER_RMERR, session::rollbackManaged);
            throw error(XAException.XA_RBROLLBACK, xid, "it was ended with TMFAIL");
        }
    }

    private void requireHeld(Xid xid) throws XAException {
        if (!holds(xid)) {
            throw error(XAException.XAER_NOTA, xid, "this connection does not serve it");
        }
    }

    private boolean holds(Xid xid) {
        return describe(xid).equals(held);
    }

    private static void attempt(Xid xid, int code, Runnable work) throws XAException {
        try {
            work.run();
        } catch (RuntimeException failure) {
            throw error(code, xid, failure);
        }
    }

    private static XAException error(int code, @Nullable Xid xid, RuntimeException failure) {
        SQLException cause = SqlExceptions.of(failure);
        XAException exception = error(code, xid, String.valueOf(cause.getMessage()));
        exception.initCause(cause);
        return exception;
    }

    private static XAException error(int code, @Nullable Xid xid, String message) {
        XAException exception =
                new XAException(xid == null ? message : "transaction " + describe(xid) + ": " + message);
        exception.errorCode = code;
        return exception;
    }

    private static String describe(Xid xid) {
        HexFormat hex = HexFormat.of();
        return xid.getFormatId() + "_" + hex.formatHex(xid.getGlobalTransactionId()) + "_"
                + hex.formatHex(xid.getBranchQualifier());
    }
}

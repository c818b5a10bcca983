package io.intarsia.xa.connection;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.SQLException;
import javax.transaction.xa.XAException;

/** A site's failure under its XA code. The cause is the {@link SqlError} with PostgreSQL's SQLState. */
public final class SiteXaException extends XAException {
    private static final long serialVersionUID = 1;

    private final SQLException failure;

    SiteXaException(int code, SqlError error, SQLException failure) {
        super(error.getMessage());
        this.errorCode = code;
        this.failure = failure;
        initCause(error);
    }

    /** Whether the branch is certainly rolled back, and the site has forgotten it. */
    public static boolean isRollback(XAException thrown) {
        return thrown.errorCode >= XA_RBBASE && thrown.errorCode <= XA_RBEND;
    }

    /** The failure as JDBC reported it, by which the pool judges the connection. */
    public static SQLException unwrap(XAException thrown) {
        return thrown instanceof SiteXaException own
                ? own.failure
                : new SQLException("XA error " + thrown.errorCode, SqlState.INTERNAL_ERROR.code(), thrown);
    }
}

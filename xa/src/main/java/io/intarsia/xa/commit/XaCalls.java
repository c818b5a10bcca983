package io.intarsia.xa.commit;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.SiteXaException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** Lists and ends prepared branches. Failures come as JDBC's, like those of all other work on a pooled connection. */
public final class XaCalls {
    private XaCalls() {}

    public static List<BranchXid> recover(XAResource site) throws SQLException {
        try {
            return Arrays.stream(site.recover(XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN))
                    .map(BranchXid.class::cast)
                    .toList();
        } catch (XAException failure) {
            throw SiteXaException.unwrap(failure);
        }
    }

    /** False if the site has no such branch. */
    public static boolean finish(XAResource site, Xid xid, boolean commit) throws SQLException {
        try {
            if (commit) {
                site.commit(xid, false);
            } else {
                site.rollback(xid);
            }
            return true;
        } catch (XAException failure) {
            if (failure.errorCode == XAException.XAER_NOTA) {
                return false;
            }
            throw SiteXaException.unwrap(failure);
        }
    }
}

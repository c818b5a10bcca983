package io.intarsia.xa.commit;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.pool.SiteEndpoint;
import java.util.Optional;

/** A branch that a site lists as prepared. */
public record PreparedBranch(SiteEndpoint site, BranchXid xid) {
    /** Empty if an outside manager coordinates it. */
    public Optional<TransactionId> transaction() {
        return TransactionId.ofBranch(xid.name());
    }
}

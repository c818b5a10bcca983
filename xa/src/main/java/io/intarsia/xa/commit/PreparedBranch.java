package io.intarsia.xa.commit;

import io.intarsia.xa.pool.Endpoint;
import java.time.Instant;
import java.util.Optional;

/** A branch that a site lists as prepared. */
public record PreparedBranch(Endpoint site, String name, Optional<Instant> since) {
    /** Empty if an outside manager coordinates it. */
    public Optional<TransactionId> transaction() {
        return TransactionId.ofBranch(name);
    }
}

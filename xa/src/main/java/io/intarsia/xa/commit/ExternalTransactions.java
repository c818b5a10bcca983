package io.intarsia.xa.commit;

import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.SiteEndpoint;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.transaction.xa.Xid;

/**
 * The federation as one resource of an application's own transaction manager. It needs no log: the manager decides to
 * commit only after every site has prepared, and repeats its decision until every site has answered.
 */
public final class ExternalTransactions {
    /** Stands for all outside managers where a branch's owner is asked for. */
    static final TransactionId OWNER = new TransactionId("outside", 0);

    /** The capital and the digit in base 36 that tell a transaction's branches apart. */
    private static final int INDEX_DIGITS = 2;

    private record Held(CommitParticipants participants, Runnable release) {}

    private final String prefix;
    private final List<SiteEndpoint> sites;
    private final CommitContext protocol;
    private final Map<String, Held> held = new ConcurrentHashMap<>();

    public ExternalTransactions(String federation, List<SiteEndpoint> sites, CommitContext protocol) {
        this.prefix = BranchXid.PREFIX + "x" + HexFormat.of().toHexDigits(federation.hashCode());
        this.sites = sites;
        this.protocol = protocol;
    }

    /** Prepares all branches or none. If all, they keep their connections until {@code release} is run. */
    public void prepare(Xid xid, List<ConnectionLease> leases, Runnable release) {
        String encoded = ExternalXid.encode(xid);
        CommitParticipants.requireReady(leases);
        CommitParticipants.announce(leases, OWNER);
        CommitParticipants participants = new CommitParticipants(
                leases,
                index -> prefix + (char) ('A' + index / 36) + Character.forDigit(index % 36, 36) + encoded,
                protocol);
        participants.prepare(() -> {});
        if (!participants.areAll(CommitParticipant.State.PREPARED)) {
            participants.rollback();
            throw participants.refusal().orElseThrow();
        }
        held.put(encoded, new Held(participants, release));
    }

    /**
     * Ends a prepared transaction, this process's or an earlier one's; false if no site knows it. After an error some
     * sites may still be in doubt, and the call must be repeated; but 08007 is final, and says that somebody else had
     * ended a branch, perhaps the other way.
     */
    public boolean finish(Xid xid, boolean commit) {
        String encoded = ExternalXid.encode(xid);
        Held own = held.remove(encoded);
        if (own == null) {
            return finishAtSites(encoded, commit);
        }
        if (!finishHeld(own, commit)) {
            finishAtSites(encoded, commit);
        }
        List<String> vanished = own.participants().sitesIn(CommitParticipant.State.VANISHED);
        if (!vanished.isEmpty()) {
            throw SqlState.TRANSACTION_RESOLUTION_UNKNOWN.error(
                    "somebody had already ended the transaction's branch at " + String.join(" and ", vanished)
                            + "; compare the sites");
        }
        return true;
    }

    private boolean finishAtSites(String encoded, boolean commit) {
        PreparedBranchScan scan = PreparedBranchScan.take(sites, protocol.threads(), false);
        List<PreparedBranch> branches = scan.branches().stream()
                .filter(branch -> encodedXid(branch).filter(encoded::equals).isPresent())
                .toList();
        OrphanBranchResolver.finishAll(branches, commit);
        scan.requireComplete();
        return !branches.isEmpty();
    }

    private static boolean finishHeld(Held own, boolean commit) {
        CommitParticipants participants = own.participants();
        try {
            if (commit) {
                participants.commit();
            } else {
                participants.rollback();
            }
        } finally {
            own.release().run();
        }
        return participants.sitesIn(CommitParticipant.State.LOST).isEmpty();
    }

    /** The transactions that are prepared at any site. Fails unless all sites answer. */
    public List<Xid> recover() {
        PreparedBranchScan scan = PreparedBranchScan.take(sites, protocol.threads(), false);
        scan.requireComplete();
        return scan.branches().stream()
                .flatMap(branch -> encodedXid(branch).stream())
                .distinct()
                .map(ExternalXid::decode)
                .toList();
    }

    /** A name short enough for an operator. Empty unless the branch is an outside manager's in this federation. */
    public Optional<TransactionId> idOf(PreparedBranch branch) {
        return encodedXid(branch)
                .map(xid -> UUID.nameUUIDFromBytes(xid.getBytes(StandardCharsets.UTF_8)))
                .map(hash -> new TransactionId(HexFormat.of().toHexDigits(hash.getMostSignificantBits()), 0));
    }

    private Optional<String> encodedXid(PreparedBranch branch) {
        return branch.xid().name().startsWith(prefix)
                ? Optional.of(branch.xid().name().substring(prefix.length() + INDEX_DIGITS))
                : Optional.empty();
    }
}

package io.intarsia.xa.isolation;

import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.XaCalls;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Waits out the transactions that are prepared at a site just now, without holding up any that come later. */
public final class PreparedBranchWait {
    private static final long FIRST_PAUSE = Duration.ofNanos(200_000).toNanos();
    private static final long LONGEST_PAUSE = Duration.ofMillis(50).toNanos();

    private PreparedBranchWait() {}

    public static void await(Transaction transaction, TransactionBranch branch) {
        long start = System.nanoTime();
        Set<BranchXid> left = new HashSet<>(prepared(branch));
        for (long pause = FIRST_PAUSE; !left.isEmpty(); pause = Math.min(2 * pause, LONGEST_PAUSE)) {
            if (System.nanoTime() - start > transaction.commitTimeout().toNanos()) {
                throw SqlState.LOCK_NOT_AVAILABLE.error(
                        "the statement depends on a transaction that is in doubt at site " + branch.site()
                                + "; see `intarsia transactions`");
            }
            LockSupport.parkNanos(pause);
            left.retainAll(prepared(branch));
        }
    }

    private static List<BranchXid> prepared(TransactionBranch branch) {
        return branch.perform(StatementIntent.READ, link -> XaCalls.recover(link.xaResource()));
    }
}

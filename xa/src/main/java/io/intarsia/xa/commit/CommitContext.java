package io.intarsia.xa.commit;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.pool.FederationThreads;
import java.time.Duration;
import java.util.stream.Stream;

/**
 * What every commit of a federation goes by.
 *
 * @param timeout how long a site may take to answer
 */
public record CommitContext(FederationThreads threads, Duration timeout, CommitStepListener listener) {
    /** Less than the timeout, so that the site gives up before we give up on the site. */
    Duration gateWait() {
        return Duration.ofMillis(timeout.toMillis() * 3 / 4 + 1);
    }

    /** The error of a commit that has certainly changed nothing. */
    public static SqlError rolledBack(SqlError cause) {
        boolean saysSo = Stream.of("40", "22", "23", "P0", "0A").anyMatch(cause.code()::startsWith)
                || cause.is(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE);
        return saysSo
                ? cause
                : SqlState.TRANSACTION_ROLLBACK.error("the transaction is rolled back: " + cause.getMessage(), cause);
    }
}

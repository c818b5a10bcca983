package io.intarsia.xa;

import io.intarsia.error.SqlError;
import io.intarsia.xa.commit.Protocol;
import io.intarsia.xa.commit.Step;
import io.intarsia.xa.engine.Link;
import io.intarsia.xa.engine.SiteErrors;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The start of a commit: the branches that only read vote so and leave, and the others are readied. */
final class Ballot {
    private static final Logger LOGGER = LoggerFactory.getLogger(Ballot.class);

    /** Beyond this, a thread for each site is quicker than one round trip after another. */
    private static final Duration NEAR = Duration.ofNanos(500_000);

    private final List<Branch> branches;
    private final Protocol protocol;

    /** Takes the branches that have a connection, in the order of their sites' names. */
    Ballot(List<Branch> branches, Protocol protocol) {
        this.branches = branches;
        this.protocol = protocol;
    }

    boolean hasWriter() {
        return branches.stream().anyMatch(branch -> branch.enlistment().effect() == Effect.WROTE);
    }

    /**
     * Returns the branches that must commit atomically. With a writer, those that hold locks are among them: a lock that
     * a crash released before the writer had committed would have protected nothing.
     *
     * @param partOfMore whether others' writes depend on this commit, so that nothing may be committed on trust
     */
    List<Branch> cast(boolean partOfMore) {
        boolean atomic = partOfMore || hasWriter();
        List<Branch> readers = branches.stream()
                .filter(branch -> !atomic || branch.enlistment().effect() == Effect.NONE)
                .toList();
        Consumer<Branch> vote = branch -> branch.inTurn(() -> vote(branch, atomic));
        if (readers.stream().allMatch(branch -> branch.site().latency().compareTo(NEAR) < 0)) {
            readers.forEach(vote);
        } else {
            protocol.threads().forAll(readers, vote);
        }
        return branches.stream()
                .filter(branch -> branch.activity().isAttached())
                .toList();
    }

    /** A query can write, through a function or a trigger; beside a writer, the site is asked. */
    private boolean vote(Branch branch, boolean atomic) throws SQLException {
        Enlistment enlistment = branch.enlistment();
        branch.closeStatements();
        if (!enlistment.isLost()) {
            try {
                Link link = enlistment.beforeCommit().link();
                if (atomic && !enlistment.canStartOver()) {
                    return false;
                }
                link.commit();
                enlistment.finished();
            } catch (SQLException failure) {
                SqlError error = enlistment.note(failure);
                if (!SiteErrors.isConnectionFailure(error)) {
                    throw error;
                }
                LOGGER.debug("A branch that only read was lost at its commit: {}", error.getMessage());
            }
        }
        protocol.listener().reached(Step.VOTED_READ_ONLY, branch.site().name());
        branch.release();
        return true;
    }
}

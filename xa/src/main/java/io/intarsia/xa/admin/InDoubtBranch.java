package io.intarsia.xa.admin;

import java.time.Duration;
import java.util.Optional;

/**
 * A branch that is prepared at a site and not yet finished.
 *
 * @param age empty if the site does not record it
 */
public record InDoubtBranch(String transaction, String site, Optional<Duration> age, Logged logged) {
    /** What the transaction's log says. */
    public enum Logged {
        COMMIT,
        /** Its process has ended without deciding, which means rollback. */
        ROLLBACK,
        /** Its process is alive and has not decided. */
        UNDECIDED,
        /** Its log is not here: the process used another directory or log site. */
        NO_LOG,
        DAMAGED_LOG,
        /** An application's own transaction manager decides. */
        OUTSIDE_MANAGER
    }
}

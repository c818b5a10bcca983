package io.intarsia.xa.commit;

import io.intarsia.xa.connection.BranchXid;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A transaction that commits in two phases: the log that decides it, and its number there. */
public record TransactionId(String log, long number) {
    private static final Pattern BRANCH = Pattern.compile(BranchXid.PREFIX + "([0-9a-f]{16})-(\\d{1,18})_\\d+");

    /** Empty if the branch is an outside manager's. */
    public static Optional<TransactionId> ofBranch(String name) {
        Matcher parts = BRANCH.matcher(name);
        return parts.matches()
                ? Optional.of(new TransactionId(parts.group(1), Long.parseLong(parts.group(2))))
                : Optional.empty();
    }

    /** Two sites may be on one server, where names must differ. For the zero see {@link BranchXid#isMarked}. */
    String branch(int index) {
        return BranchXid.PREFIX + this + "_0" + index;
    }

    @Override
    public String toString() {
        return log + "-" + number;
    }
}

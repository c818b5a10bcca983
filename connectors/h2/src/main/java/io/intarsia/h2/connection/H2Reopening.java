package io.intarsia.h2.connection;

import io.intarsia.xa.connection.ConnectionBoundBranches;
import io.intarsia.xa.connection.InternalTable;
import java.sql.SQLException;
import java.util.List;

/**
 * Once the connection that prepared a branch is gone, an attempt to roll the branch back fails half-way and leaves its
 * rows damaged, unless the database has been opened anew. Since trying is no way to find out, whoever prepares branches
 * first leaves a row in a table whose rows do not outlast the opening.
 */
final class H2Reopening implements ConnectionBoundBranches {
    private final H2SiteConnection link;

    H2Reopening(H2SiteConnection link) {
        this.link = link;
    }

    @Override
    public List<InternalTable> tables() {
        return List.of(InternalTable.LOCKS, H2InternalTables.PREPARERS, H2InternalTables.BRANCHES);
    }

    @Override
    public void announce(String owner, long number) throws SQLException {
        link.execute("INSERT INTO intarsia_preparers VALUES (?, ?)", owner, number);
    }

    @Override
    public boolean needsReopening(String owner, long number) throws SQLException {
        return !link.tables().exists(H2InternalTables.PREPARERS)
                || link.holds("SELECT TRUE FROM intarsia_preparers WHERE owner = ? AND since <= ?", owner, number);
    }

    @Override
    public boolean reopen() throws SQLException {
        if (link.isPersistent()) {
            link.executeOnce("SHUTDOWN");
        }
        return link.isPersistent();
    }
}

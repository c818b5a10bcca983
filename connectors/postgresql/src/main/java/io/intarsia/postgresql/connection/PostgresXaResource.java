package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.connection.SiteXaResource;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;

/** Two-phase commit on PostgreSQL, where any connection of the same user can finish a prepared branch. */
final class PostgresXaResource extends SiteXaResource {
    private static final String UNDEFINED_OBJECT = "42704";

    private final PostgresSiteConnection link;

    PostgresXaResource(PostgresSiteConnection link) {
        super(link);
        this.link = link;
    }

    @Override
    protected void prepareBranch(BranchXid xid, Optional<Duration> gateWait) throws SQLException {
        String prepare = "PREPARE TRANSACTION " + quoted(xid.name());
        link.replication().insist();
        send(
                gateWait.isEmpty()
                        ? prepare
                        : link.planned(link.locks().passGateCommand(gateWait.get())) + "; " + prepare);
        link.commit();
    }

    @Override
    protected void commitThroughGate(Duration gateWait) throws SQLException {
        link.execute(link.locks().passGateCommand(gateWait) + "; COMMIT");
        link.commit();
    }

    @Override
    protected boolean finishBranch(BranchXid xid, boolean commit) throws SQLException {
        try {
            String command = (commit ? "COMMIT PREPARED " : "ROLLBACK PREPARED ") + quoted(xid.name());
            link.replication().insistOn(() -> send(command));
            return true;
        } catch (SQLException failure) {
            if (UNDEFINED_OBJECT.equals(failure.getSQLState())) {
                return false;
            }
            throw failure;
        }
    }

    private boolean send(String command) throws SQLException {
        return OverlappedRequests.request(() -> {
            link.command(command);
            return true;
        });
    }

    @Override
    protected List<BranchXid> preparedBranches() throws SQLException {
        link.requirePrimary("it does not show what is prepared");
        return link.query(
                "SELECT gid, prepared FROM pg_catalog.pg_prepared_xacts WHERE database = current_database() AND starts_with(gid, ?)",
                row -> new BranchXid(
                        row.getString(1),
                        Optional.of(row.getObject(2, OffsetDateTime.class).toInstant())),
                BranchXid.PREFIX);
    }

    /** These commands take no parameters, and a name that was read from the site could be anybody's text. */
    private static String quoted(String name) throws SQLException {
        for (int index = 0; index < name.length(); index++) {
            if (name.charAt(index) == '\'' || name.charAt(index) == '\\') {
                throw new SQLException("not the name of a branch: " + name, "42602");
            }
        }
        return "'" + name + "'";
    }
}

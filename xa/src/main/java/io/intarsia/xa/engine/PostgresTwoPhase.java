package io.intarsia.xa.engine;

import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;

/** Two-phase commit on PostgreSQL, where any connection of the same user can finish a prepared branch. */
final class PostgresTwoPhase implements TwoPhaseCommands {
    private static final String UNDEFINED_OBJECT = "42704";

    private final PostgresLink link;

    PostgresTwoPhase(PostgresLink link) {
        this.link = link;
    }

    @Override
    public void prepare(String name, Optional<Duration> gateWait) throws SQLException {
        String prepare = "PREPARE TRANSACTION " + quoted(name);
        link.replication().insist();
        send(
                gateWait.isEmpty()
                        ? prepare
                        : link.planned(link.locks().passGateCommand(gateWait.get())) + "; " + prepare);
        link.commit();
    }

    @Override
    public void commitThroughGate(Duration gateWait) throws SQLException {
        link.execute(link.locks().passGateCommand(gateWait) + "; COMMIT");
        link.commit();
    }

    @Override
    public boolean finish(String name, boolean commit) throws SQLException {
        try {
            String command = (commit ? "COMMIT PREPARED " : "ROLLBACK PREPARED ") + quoted(name);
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
        return Overlap.request(() -> {
            link.command(command);
            return true;
        });
    }

    @Override
    public List<Prepared> prepared() throws SQLException {
        link.requirePrimary("it does not show what is prepared");
        return link.query(
                "SELECT gid, prepared FROM pg_catalog.pg_prepared_xacts WHERE database = current_database() AND starts_with(gid, ?)",
                row -> new Prepared(
                        row.getString(1),
                        Optional.of(row.getObject(2, OffsetDateTime.class).toInstant())),
                PREFIX);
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

    @Override
    public boolean tiesBranchesToConnections() {
        return false;
    }

    @Override
    public void announce(String owner, long number) {}

    @Override
    public boolean needsReopening(String owner, long number) {
        return false;
    }

    @Override
    public boolean reopen() {
        return false;
    }
}

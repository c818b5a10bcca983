package io.intarsia.postgresql.connection;

import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.AdvisoryGate;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.InternalTables;
import io.intarsia.xa.connection.LockCommands;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.connection.SiteConnection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Advisory locks, and rows where there may be more than PostgreSQL's lock table holds. */
final class PostgresLocks implements LockCommands, AdvisoryGate {
    private static final int GATES = 0x494E5441;

    /**
     * Whoever inserts the same key waits for this transaction, although the row is deleted again. The planner always finds
     * the table empty, and left to itself would scan it however many dead rows it has gathered.
     */
    private static final String CLAIM = """
        INSERT INTO %1$s SELECT unnest(?);
        SET LOCAL enable_seqscan = off;
        DELETE FROM %1$s WHERE lock_key = ANY (?);
        SET LOCAL enable_seqscan TO DEFAULT""";

    private final PostgresSiteConnection link;
    private final String gate;
    private final String tryGate;
    private final String tryClose;
    private final String closeGate;
    private final String openGate;
    private @Nullable Duration gateWait;
    private String passGate = "";
    private InternalTables.@Nullable Location claimTable;
    private String claim = "";

    PostgresLocks(PostgresSiteConnection link, int gate) {
        this.link = link;
        this.gate = "(" + GATES + ", " + gate + ")";
        this.tryGate = "SELECT pg_try_advisory_xact_lock_shared" + this.gate;
        this.tryClose = "SELECT pg_try_advisory_lock" + this.gate;
        this.closeGate = "SELECT " + limit(SiteConnection.SLICE) + ", pg_advisory_lock" + this.gate;
        this.openGate = "SELECT pg_advisory_unlock" + this.gate;
    }

    @Override
    public Optional<InternalTable> tableFor(LockMode mode) {
        return mode == LockMode.CLAIM ? Optional.of(InternalTable.LOCKS) : Optional.empty();
    }

    @Override
    public Optional<InternalTable> gateTable() {
        return Optional.empty();
    }

    @Override
    public void lock(LockMode mode, long[] keys) throws SQLException {
        switch (mode) {
            case SHARED -> link.execute("SELECT count(pg_advisory_xact_lock_shared(key)) FROM unnest(?) key", keys);
            case EXCLUSIVE -> link.execute("SELECT count(pg_advisory_xact_lock(key)) FROM unnest(?) key", keys);
            case CLAIM -> claim(link.tables().location(InternalTable.LOCKS), keys);
        }
    }

    private void claim(InternalTables.Location table, long[] keys) throws SQLException {
        if (!table.writable()) {
            link.execute("SELECT " + table.name() + "_take(?)", keys);
            return;
        }
        if (!table.equals(claimTable)) {
            claim = CLAIM.formatted(table.name());
            claimTable = table;
        }
        link.execute(claim, keys, keys);
    }

    @Override
    public void passGate(Duration wait) throws SQLException {
        link.execute(passGateCommand(wait));
    }

    @Override
    public boolean tryPass() throws SQLException {

        try (Statement statement = link.connection().createStatement()) {
            statement.execute("SAVEPOINT intarsia_" + SiteConnection.OWN_SAVEPOINT + "; " + tryGate);
            statement.getMoreResults();
            ResultSet row = statement.getResultSet();
            return row.next() && row.getBoolean(1);
        }
    }

    @Override
    public void backOut() throws SQLException {
        link.rollbackTo(SiteConnection.OWN_SAVEPOINT);
    }

    String passGateCommand(Duration wait) {
        if (!wait.equals(gateWait)) {
            passGate = "SELECT CASE WHEN pg_try_advisory_xact_lock_shared" + gate + " THEN NULL WHEN " + limit(wait)
                    + " IS NOT NULL THEN pg_advisory_xact_lock_shared" + gate + " END";
            gateWait = wait;
        }
        return passGate;
    }

    private static String limit(Duration wait) {
        return "set_config('lock_timeout', '" + wait.toMillis() + "', true)";
    }

    @Override
    public Optional<AdvisoryGate> advisoryGate() {
        return Optional.of(this);
    }

    @Override
    public boolean tryClose() throws SQLException {
        return link.holds(tryClose);
    }

    @Override
    public boolean closeGate() throws SQLException {
        try {
            link.execute(closeGate);
            return true;
        } catch (SQLException failure) {
            if (!SqlState.LOCK_NOT_AVAILABLE.code().equals(failure.getSQLState())) {
                throw failure;
            }
            // The lock may have been granted just as the time ran out.
            link.execute("SELECT pg_advisory_unlock_all()");
            return false;
        }
    }

    @Override
    public void openGate() throws SQLException {
        link.execute(openGate);
    }

    /** The first query of a transaction takes the snapshot before it runs. */
    @Override
    public void beginSnapshotAndOpen(boolean readOnly) throws SQLException {
        link.beginWith(PostgresSiteConnection.snapshotCommand(readOnly) + "; " + openGate);
    }

    @Override
    public String opening(String query) {
        return PostgresSiteConnection.snapshotCommand(false) + "; " + openGate + "; " + query + "; COMMIT";
    }

    @Override
    public ResultSet openAndQuery(PreparedStatement statement) throws SQLException {
        try {
            OverlappedRequests.request(statement::execute);
        } catch (SQLException failure) {
            try {
                link.executeOnce("ROLLBACK; SELECT pg_advisory_unlock_all()");
            } catch (SQLException lost) {
                link.sever();
            }
            throw failure;
        }
        statement.getMoreResults();
        statement.getMoreResults();
        return statement.getResultSet();
    }

    /** At REPEATABLE READ both forms of ON CONFLICT fail if they meet a version that the snapshot does not hold. */
    @Override
    public void takeTickets(SortedMap<String, Boolean> written, boolean ticketsInSnapshot) throws SQLException {
        InternalTables.Location tickets = link.tables().location(InternalTable.TICKETS);
        for (Map.Entry<String, Boolean> table : written.entrySet()) {
            String insert = "INSERT INTO " + tickets.name() + " AS old VALUES (?, 0) ON CONFLICT (table_name) DO ";
            if (table.getValue()) {
                link.execute(insert + "UPDATE SET ticket = old.ticket + 1", table.getKey());
            } else if (!tickets.writable()) {
                link.execute("SELECT " + tickets.name() + "_take(?)", table.getKey());
            } else {
                link.execute(
                        insert + "NOTHING; SELECT FROM " + tickets.name() + " WHERE table_name = ? FOR SHARE",
                        table.getKey(),
                        table.getKey());
            }
        }
    }
}

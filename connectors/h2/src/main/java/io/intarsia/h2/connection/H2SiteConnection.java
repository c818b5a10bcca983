package io.intarsia.h2.connection;

import io.intarsia.xa.connection.ConnectionBoundBranches;
import io.intarsia.xa.connection.JdbcCall;
import io.intarsia.xa.connection.LockCommands;
import io.intarsia.xa.connection.LockWaitPolicy;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.connection.ParameterBatch;
import io.intarsia.xa.connection.ProductVersion;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteLogin;
import io.intarsia.xa.connection.SiteXaResource;
import io.intarsia.xa.connection.VersionRequirement;
import java.net.Socket;
import java.net.SocketException;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * A connection to H2, embedded or on a server.
 *
 * <p>H2 cannot cancel a statement that waits for a lock. So its lock timeout is kept at one {@link #SLICE}, and a
 * statement that times out, which H2 undoes, is run again for as long as the wait should last. Rows are
 * waited for as {@link H2RowWait} says.
 */
final class H2SiteConnection extends SiteConnection {
    static final VersionRequirement SERVER =
            new VersionRequirement("the server is H2", "2.2.224", "upgrade the server");
    private static final VersionRequirement LIBRARY = new VersionRequirement(
            "the class path has H2", "2.2.224", "raise com.h2database:h2, or use intarsia-jdbc-all.jar");

    /** To H2, a lock timeout of zero means its default. */
    static final Duration NO_WAIT = Duration.ofMillis(1);

    private static final String ISOLATION = "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL ";
    private static final String SET_UP = """
            SELECT SESSION_ID(), DATABASE_PATH() IS NOT NULL,
                   (SELECT IS_ADMIN FROM INFORMATION_SCHEMA.USERS WHERE UPPER(USER_NAME) = UPPER(CURRENT_USER))""";

    private static final String REUSES_SPACE =
            "SELECT UPPER(SETTING_VALUE) = 'TRUE' FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'REUSE_SPACE'";
    private static final ProductVersion LAST_DURABLE = ProductVersion.of("2.4.240");

    private final Connection h2;
    private final Optional<Socket> socket;
    private final Duration usualLockTimeout;
    private final H2XaResource resource = new H2XaResource(this);
    private final H2Locks locks;
    private final H2InternalTables tables;
    private Duration lockTimeout;
    private Optional<H2DatabaseFile> file = Optional.empty();
    private int session;
    private String version = "";
    private boolean persistent;
    private boolean admin;
    private boolean snapshot;
    private volatile boolean blocked;

    private H2SiteConnection(Connection connection, SiteLogin login, H2Errors errors) {
        super(connection, errors);
        this.h2 = connection;
        this.socket = H2Sockets.of(connection);
        this.tables = new H2InternalTables(this, login.listed());
        this.locks = new H2Locks(this, login.gate());
        this.usualLockTimeout = login.lockTimeout();
        this.lockTimeout = usualLockTimeout;
    }

    static H2SiteConnection connect(SiteLogin login, H2Errors errors) throws SQLException {
        LIBRARY.check(H2Library.version());
        String url = login.site().url();
        Properties properties = login.properties();
        if (H2Sockets.areReachable() && !url.toUpperCase(Locale.ROOT).contains(";NETWORK_TIMEOUT=")) {
            properties.setProperty(
                    "NETWORK_TIMEOUT", Long.toString(login.site().timeout().toMillis()));
        }
        H2SiteConnection link = new H2SiteConnection(H2Library.connect(url, properties), login, errors);
        try {
            link.setUp();
            return link;
        } catch (SQLException failure) {
            link.close();
            throw failure;
        }
    }

    private void setUp() throws SQLException {
        version = query("SELECT H2VERSION()", row -> row.getString(1)).get(0);
        SERVER.check(version);
        try (Statement statement = h2.createStatement();
                ResultSet row = statement.executeQuery(SET_UP)) {
            row.next();
            session = row.getInt(1);
            persistent = row.getBoolean(2);
            admin = row.getBoolean(3);
        }
        file = persistent ? H2DatabaseFile.of(h2) : Optional.empty();
        h2.setAutoCommit(true);
        executeOnce(ISOLATION + "READ COMMITTED");
        limitLockWait(slice());
        if (admin && persistent) {
            resource.rollBackStale();
        }
        limitAnswers(Duration.ZERO);
    }

    boolean isAdmin() {
        return admin;
    }

    /** What to tell the operator if this is a server that can lose forced commits. Later versions are untried. */
    Optional<String> lossOfCommits() throws SQLException {
        boolean exposed = persistent
                && file.isEmpty()
                && LAST_DURABLE.isOlderThan(ProductVersion.of(version))
                && holds(REUSES_SPACE);
        return exposed
                ? Optional.of(
                        "if this H2 " + version + " server is killed, it can lose its last commits although they"
                                + " were forced to disk. H2 2.3.232 and 2.4.240 lose none. Opening the database with"
                                + " ;REUSE_SPACE=FALSE;WRITE_DELAY=0 also prevents it, but its file then grows until SHUTDOWN COMPACT")
                : Optional.empty();
    }

    boolean isPersistent() {
        return persistent;
    }

    @Override
    public int session() {
        return session;
    }

    @Override
    public Optional<String> obstacle() {
        return admin
                ? Optional.empty()
                : Optional.of("the user lacks the admin rights that H2 asks of whoever finishes a prepared transaction;"
                        + " grant them with ALTER USER ... ADMIN TRUE");
    }

    @Override
    public SiteXaResource xaResource() {
        return resource;
    }

    @Override
    public Optional<ConnectionBoundBranches> boundBranches() {
        return Optional.of(new H2Reopening(this));
    }

    @Override
    public LockCommands locks() {
        return locks;
    }

    @Override
    public MonitorCommands monitor() {
        return new H2Monitor(this);
    }

    @Override
    public H2InternalTables tables() {
        return tables;
    }

    /** SNAPSHOT fixes every table at the first statement, whereas H2's REPEATABLE READ fixes each at its first use. */
    @Override
    public void beginSnapshot(boolean readOnly) throws SQLException {
        h2.setAutoCommit(false);
        snapshot = true;
        execute(ISOLATION + "SNAPSHOT");
        execute("SELECT 1");
    }

    /** Needs auto-commit mode. */
    <T> T readingUncommitted(JdbcCall<T> query) throws SQLException {
        execute(ISOLATION + "READ UNCOMMITTED");
        try {
            return query.call();
        } finally {
            execute(ISOLATION + "READ COMMITTED");
        }
    }

    @Override
    public boolean hasWritten() throws SQLException {
        return holds("SELECT TRANSACTION_ID() IS NOT NULL");
    }

    @Override
    public boolean isAborted() {
        return false;
    }

    @Override
    public boolean undoesTransaction(SQLException failure) {
        return failure.getErrorCode() == ErrorCode.DEADLOCK_1;
    }

    /** A failed {@code SELECT FROM FINAL TABLE (UPDATE ...)} keeps its changes so far, and auto-commit commits them. */
    @Override
    public boolean undoesFailedQueries() {
        return false;
    }

    @Override
    public boolean commitsDefinitions() {
        return true;
    }

    @Override
    public void makeDurable() throws SQLException {
        if (persistent && admin) {
            execute("CHECKPOINT SYNC");
            if (file.isPresent()) {
                file.get().forceHeader();
            }
        }
    }

    @Override
    public void commit() throws SQLException {
        super.commit();
        try {
            leaveSnapshot();
        } catch (SQLException afterCommit) {
            // A rollback that then succeeded would pass for proof that nothing is committed.
            sever();
            throw afterCommit;
        }
    }

    @Override
    public void rollback() throws SQLException {
        super.rollback();
        leaveSnapshot();
    }

    private void leaveSnapshot() throws SQLException {
        if (snapshot) {
            execute(ISOLATION + "READ COMMITTED");
            snapshot = false;
        }
    }

    /** H2 has no such command, and a savepoint costs it nothing. */
    @Override
    public void releaseSavepoint(int number) {}

    /** Of PostgreSQL's settings only these two mean anything here. */
    @Override
    protected void set(String setting, @Nullable String value) throws SQLException {
        if (setting.equalsIgnoreCase("TimeZone")) {
            if (value == null) {
                executeOnce("SET TIME ZONE LOCAL");
            } else {
                // A fixed offset comes in PostgreSQL's form, as <+05:30>-05:30.
                execute("SET TIME ZONE ?", value.replaceFirst("^<(.*)>.*", "$1"));
            }
        } else if (setting.equalsIgnoreCase("lock_timeout")) {
            lockTimeout = value == null ? usualLockTimeout : TimeSetting.parse(setting, value);
            limitLockWait(slice());
        }
    }

    @Override
    public <T extends @Nullable Object> T await(JdbcCall<T> statement, LockWaitPolicy waitPolicy) throws SQLException {
        try {
            return repeat(statement, waitPolicy);
        } finally {
            blocked = false;
        }
    }

    private <T extends @Nullable Object> T repeat(JdbcCall<T> statement, LockWaitPolicy waitPolicy)
            throws SQLException {
        long start = System.nanoTime();
        H2RowWait wait = null;
        while (true) {
            try {
                return statement.call();
            } catch (SQLException failure) {
                boolean expired = !lockTimeout.isZero() && System.nanoTime() - start >= lockTimeout.toNanos();
                if (!isLockTimeout(failure) || expired) {
                    throw failure;
                }
                blocked = true;
                waitPolicy.check().run();
                wait = wait == null ? new H2RowWait(this, waitPolicy, start) : wait;
                wait.after(failure);
            }
        }
    }

    /** H2 goes on with a batch after a row has failed, so the batch may not wait: if it must, it is run row by row. */
    @Override
    public int[] awaitBatch(PreparedStatement statement, ParameterBatch batch, LockWaitPolicy waitPolicy)
            throws SQLException {
        if (batch.rows() > 1) {
            savepoint(OWN_SAVEPOINT);
            try {
                return withLockWait(NO_WAIT, () -> executeBatch(statement, batch));
            } catch (BatchUpdateException failure) {
                for (SQLException row = failure.getNextException(); row != null; row = row.getNextException()) {
                    if (undoesTransaction(row)) {
                        throw row;
                    }
                }
                if (!isLockTimeout(failure)) {
                    throw failure;
                }
                rollbackTo(OWN_SAVEPOINT);
            }
        }
        int[] counts = new int[batch.rows()];
        for (int row = 0; row < counts.length; row++) {
            batch.binder().bind(statement, row);
            counts[row] = await(statement::executeUpdate, waitPolicy);
        }
        return counts;
    }

    @Override
    public <T extends @Nullable Object> T awaitOnce(JdbcCall<T> work) throws SQLException {
        return withLockWait(lockTimeout.isZero() ? Duration.ofDays(1) : lockTimeout, work);
    }

    <T extends @Nullable Object> T withLockWait(Duration limit, JdbcCall<T> work) throws SQLException {
        limitLockWait(limit);
        try {
            return work.call();
        } finally {
            if (!isClosed()) {
                limitLockWait(slice());
            }
        }
    }

    Duration slice() {
        return lockTimeout.isZero() || lockTimeout.compareTo(SLICE) > 0 ? SLICE : lockTimeout;
    }

    private void limitLockWait(Duration limit) throws SQLException {
        execute("SET LOCK_TIMEOUT ?", (int) Math.min(limit.toMillis(), Integer.MAX_VALUE));
    }

    static boolean isLockTimeout(SQLException failure) {
        return failure.getErrorCode() == ErrorCode.LOCK_TIMEOUT_1
                || failure.getErrorCode() == ErrorCode.CONCURRENT_UPDATE_1;
    }

    @Override
    public boolean isBlocked() {
        return blocked;
    }

    @Override
    public void cancel(@Nullable Statement running) throws SQLException {
        if (running != null) {
            running.cancel();
        }
    }

    @Override
    public boolean keepsLateCancels() {
        return true;
    }

    @Override
    public boolean limitsOwnChecks() {
        return false;
    }

    @Override
    protected void setAnswerLimit(int milliseconds) throws SQLException {
        if (socket.isPresent()) {
            try {
                socket.get().setSoTimeout(milliseconds);
            } catch (SocketException failure) {
                throw new SQLException("the connection is closed", "08006", failure);
            }
        }
    }

    /** Closing the JDBC connection would roll a prepared transaction back; closing what lies beneath it does not. */
    @Override
    public void sever() {
        H2Sockets.sever(h2, socket);
    }
}

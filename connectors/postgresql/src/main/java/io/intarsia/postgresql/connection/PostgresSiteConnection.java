package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.JdbcCall;
import io.intarsia.xa.connection.LockWaitPolicy;
import io.intarsia.xa.connection.MonitorCommands;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.connection.ParameterBatch;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteLogin;
import io.intarsia.xa.connection.SiteXaResource;
import io.intarsia.xa.connection.VersionRequirement;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.NativeQuery;
import org.postgresql.core.Oid;
import org.postgresql.core.Query;
import org.postgresql.core.QueryExecutor;
import org.postgresql.core.ResultHandler;
import org.postgresql.core.ResultHandlerBase;
import org.postgresql.core.SqlCommand;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.PreferQueryMode;
import org.postgresql.util.DriverInfo;
import org.postgresql.util.PSQLState;

/** A connection to PostgreSQL. */
final class PostgresSiteConnection extends SiteConnection {
    static final VersionRequirement SERVER =
            new VersionRequirement("the server is PostgreSQL", "14", "upgrade the server");
    static final VersionRequirement DRIVER = new VersionRequirement(
            "the class path has pgjdbc", "42.7.4", "raise org.postgresql:postgresql, or use intarsia-jdbc-all.jar");

    /**
     * Values travel partly as text, whose form the server, the database or the user may have set otherwise. An idle
     * session may hold a lock, a gate or a log, and the pools close those that hold nothing.
     */
    private static final String SET_UP = """
            SELECT pg_backend_pid(), current_setting('max_prepared_transactions')::int > 0, pg_is_in_recovery(), %s,
                   CASE WHEN current_setting('idle_session_timeout', true) <> '0'
                     THEN set_config('idle_session_timeout', '0', false) END,
                   set_config('default_transaction_isolation', 'read committed', false),
                   set_config('DateStyle', 'ISO, MDY', false), set_config('IntervalStyle', 'postgres', false),
                   set_config('extra_float_digits', '1', false), set_config('bytea_output', 'hex', false),
                   set_config('array_nulls', 'on', false), set_config('transform_null_equals', 'off', false),
                   set_config('standard_conforming_strings', 'on', false)""".formatted(PostgresReplication.IS_LAX);

    /**
     * The types that are read as text. From a statement's sixth run the driver would fetch them in binary and print
     * them itself: a point with other digits, a time in another zone, an array without its bounds.
     */
    private static final List<Integer> READ_AS_TEXT = List.of(
            Oid.POINT,
            Oid.BOX,
            Oid.TIMETZ,
            Oid.BYTEA_ARRAY,
            Oid.INT2_ARRAY,
            Oid.INT4_ARRAY,
            Oid.INT8_ARRAY,
            Oid.OID_ARRAY,
            Oid.FLOAT4_ARRAY,
            Oid.FLOAT8_ARRAY,
            Oid.VARCHAR_ARRAY,
            Oid.TEXT_ARRAY);

    private static final Duration STANDBY_RETRY = Duration.ofSeconds(2);
    private static final String BEGIN = "BEGIN;";
    private static final int AS_IT_IS = QueryExecutor.QUERY_EXECUTE_AS_SIMPLE
            | QueryExecutor.QUERY_ONESHOT
            | QueryExecutor.QUERY_NO_RESULTS
            | QueryExecutor.QUERY_SUPPRESS_BEGIN;

    private final BaseConnection postgres;
    private final PostgresXaResource resource = new PostgresXaResource(this);
    private final PostgresLocks locks;
    private final PostgresInternalTables tables;
    private final PostgresReplication replication;
    private final PostgresHosts hosts;
    private final String host;
    private final long made = System.nanoTime();
    private final Map<String, String> plans = new HashMap<>();
    private final int usualAnswerLimit;
    private final Duration lockTimeout;
    private int plansMade;
    private int session;
    private boolean canPrepare;
    private volatile boolean standby;

    PostgresSiteConnection(BaseConnection connection, PostgresConnectionFactory site, String host) throws SQLException {
        super(connection, site.errors());
        DRIVER.check(driverVersion());
        SERVER.check(connection.getMetaData().getDatabaseProductVersion());
        SiteLogin login = site.login();
        this.hosts = site.hosts();
        this.host = host;
        this.replication = new PostgresReplication(this, site.waitPolicy());
        this.tables = new PostgresInternalTables(this, site);
        this.locks = new PostgresLocks(this, login.gate());
        this.lockTimeout = login.lockTimeout();
        this.postgres = connection;
        this.usualAnswerLimit = connection.getNetworkTimeout();
    }

    /** A bare connection to one host, given as a URL. */
    static BaseConnection open(SiteLogin login, String host, String application, Duration timeout) throws SQLException {
        String seconds = Long.toString(Math.max(1, timeout.toSeconds()));
        Properties properties = login.properties();
        // Only then is the application's name part of the login, so that resetting application_name brings it back.
        properties.setProperty("assumeMinServerVersion", "9.1");
        properties.setProperty("connectTimeout", seconds);
        properties.setProperty("loginTimeout", seconds);
        properties.setProperty("tcpKeepAlive", "true");
        properties.setProperty("cancelSignalTimeout", "2");
        if (OverlappingSocketFactory.serve(login.site())) {
            properties.setProperty("socketFactory", OverlappingSocketFactory.class.getName());
        }
        // An option such as sslfactory may name a class of the driver, which the all-in-one jar has renamed.
        String url = PostgresUrl.withoutPasswords(host, properties)
                .replace("=org.postgresql.", "=" + org.postgresql.Driver.class.getPackageName() + ".");
        // Of two values for an option the last counts. Other processes are told apart by this name.
        url += (url.contains("?") ? "&" : "?") + "preferQueryMode=extended&readOnlyMode=transaction&ApplicationName="
                + URLEncoder.encode(application, StandardCharsets.UTF_8);
        // Not through DriverManager, which may offer the application's own copy of the driver.
        Connection connection = new org.postgresql.Driver().connect(url, properties);
        if (connection == null) {
            throw PostgresUrl.malformed();
        }
        return connection.unwrap(BaseConnection.class);
    }

    /** By reflection, since the compiler would copy the constant. */
    private static String driverVersion() {
        try {
            return String.valueOf(DriverInfo.class.getField("DRIVER_VERSION").get(null));
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("pgjdbc does not tell its version", failure);
        }
    }

    void setUp() throws SQLException {
        READ_AS_TEXT.forEach(postgres.getQueryExecutor()::removeBinaryReceiveOid);
        try (Statement statement = postgres.createStatement();
                ResultSet row = statement.executeQuery(SET_UP)) {
            row.next();
            session = row.getInt(1);
            canPrepare = row.getBoolean(2);
            standby = row.getBoolean(3);
            replication.setLax(row.getBoolean(4));
        }
        if (!lockTimeout.isZero()) {
            set("lock_timeout", null);
        }
        if (postgres.isReadOnly()) {
            // The URL asks for it, and the driver's flag is each transaction's to set.
            postgres.setReadOnly(false);
            executeOnce("SET default_transaction_read_only = on");
        }
    }

    @Override
    public int session() {
        return session;
    }

    @Override
    public Optional<String> obstacle() {
        return canPrepare
                ? Optional.empty()
                : Optional.of(
                        "max_prepared_transactions is 0; set it to at least max_connections and restart the server");
    }

    /** A standby's sessions outlast its promotion, whereas a primary becomes a standby only by a restart. */
    @Override
    public boolean isStandby() throws SQLException {
        if (standby && !isAborted()) {
            standby = holds("SELECT pg_is_in_recovery()");
        }
        return standby;
    }

    /** When it was last asked. */
    boolean wasStandby() {
        return standby;
    }

    @Override
    public boolean isSuperseded() {
        return hosts.supersedes(host, standby);
    }

    @Override
    public boolean isLongAtStandby() {
        return standby && System.nanoTime() - made > STANDBY_RETRY.toNanos();
    }

    PostgresReplication replication() {
        return replication;
    }

    @Override
    public SiteXaResource xaResource() {
        return resource;
    }

    @Override
    public PostgresLocks locks() {
        return locks;
    }

    @Override
    public MonitorCommands monitor() {
        return new PostgresMonitor(this);
    }

    @Override
    public PostgresInternalTables tables() {
        return tables;
    }

    @Override
    public void beginAutoCommit(boolean readOnly) throws SQLException {
        if (readOnly) {
            // Only a transaction can be read-only, and a function might write.
            begin(true);
        } else {
            super.beginAutoCommit(false);
        }
    }

    @Override
    public void begin(boolean readOnly) throws SQLException {
        if (postgres.getAutoCommit()) {
            postgres.setReadOnly(readOnly);
            super.begin(readOnly);
        }
    }

    /** The driver's own BEGIN has an answer to itself, which wakes both sides once more. */
    @Override
    public String beginning(String update) {
        return BEGIN + update;
    }

    @Override
    public void beginSnapshot(boolean readOnly) throws SQLException {
        beginWith(snapshotCommand(readOnly) + "; SELECT 1");
    }

    static String snapshotCommand(boolean readOnly) {
        return readOnly ? "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" : "BEGIN ISOLATION LEVEL REPEATABLE READ";
    }

    /** Runs commands that leave a transaction open. The driver then sends no BEGIN of its own. */
    void beginWith(String commands) throws SQLException {
        try {
            execute(commands);
        } finally {
            postgres.setAutoCommit(false);
        }
    }

    /** Like {@link #executeOnce}, but the driver need not parse the text or make a statement for it. It sends no BEGIN. */
    void command(String sql) throws SQLException {
        QueryExecutor executor = postgres.getQueryExecutor();
        Query query = executor.wrap(List.of(new NativeQuery(sql, SqlCommand.BLANK)));
        ResultHandler failures = new ResultHandlerBase() {
            @Override
            public void handleWarning(SQLWarning warning) {
                PostgresReplication.unconfirmed(warning).ifPresent(this::handleError);
            }
        };
        // Up to 42.7.6 the driver's extended mode overrules the flag, and so takes only one command at a time.
        executor.setPreferQueryMode(PreferQueryMode.EXTENDED_FOR_PREPARED);
        try {
            executor.execute(query, null, failures, 0, 0, AS_IT_IS);
        } catch (SQLException failure) {
            if (PSQLState.INVALID_SQL_STATEMENT_NAME.getState().equals(failure.getSQLState())) {
                // A function of the site has deallocated them.
                plans.clear();
            }
            throw failure;
        } finally {
            executor.setPreferQueryMode(PreferQueryMode.EXTENDED);
        }
    }

    /** A command that runs the query by a plan which the server keeps, to go before text that never recurs. */
    String planned(String query) throws SQLException {
        String execute = plans.get(query);
        if (execute == null) {
            String name = "intarsia_" + ++plansMade;
            command("PREPARE " + name + " AS " + query);
            execute = "EXECUTE " + name;
            plans.put(query, execute);
        }
        return execute;
    }

    @Override
    public boolean hasWritten() throws SQLException {
        return postgres.getTransactionState() == TransactionState.OPEN
                && holds("SELECT pg_current_xact_id_if_assigned() IS NOT NULL");
    }

    @Override
    public boolean isAborted() {
        return postgres.getTransactionState() == TransactionState.FAILED;
    }

    @Override
    public boolean undoesTransaction(SQLException failure) {
        return false;
    }

    @Override
    public boolean commitsDefinitions() {
        return false;
    }

    @Override
    public void makeDurable() {}

    @Override
    public void makeAllDurable() throws SQLException {
        replication.awaitStandbys();
    }

    @Override
    public void commitForOthers() throws SQLException {
        replication.insist();
        super.commitForOthers();
    }

    @Override
    protected void checkWarnings(Statement statement) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            Optional<SQLException> failure = PostgresReplication.unconfirmed(warning);
            if (failure.isPresent()) {
                throw failure.get();
            }
        }
    }

    @Override
    public void commit() throws SQLException {
        super.commit();
        rest();
    }

    @Override
    public void rollback() throws SQLException {
        super.rollback();
        rest();
    }

    /** Costs no round trip. */
    private void rest() throws SQLException {
        if (!postgres.getAutoCommit()) {
            postgres.setReadOnly(false);
            postgres.setAutoCommit(true);
        }
    }

    @Override
    public void releaseSavepoint(int number) throws SQLException {
        executeOnce("RELEASE SAVEPOINT intarsia_" + number);
    }

    @Override
    protected void set(String setting, @Nullable String value) throws SQLException {
        boolean restoresLockTimeout =
                value == null && setting.equalsIgnoreCase("lock_timeout") && !lockTimeout.isZero();
        execute("SELECT set_config(?, ?, false)", setting, restoresLockTimeout ? lockTimeout.toMillis() + "ms" : value);
    }

    @Override
    public <T extends @Nullable Object> T await(JdbcCall<T> statement, LockWaitPolicy waitPolicy) throws SQLException {
        return OverlappedRequests.request(statement);
    }

    /**
     * A lone query goes straight to the driver: each frame on its way is compiled with all that lies below it. A query or an
     * update may be followed by a second command, of which only a failure matters.
     */
    @Override
    public ResultSet awaitQuery(PreparedStatement statement, LockWaitPolicy waitPolicy) throws SQLException {
        if (OverlappedRequests.isUnderWay()) {
            OverlappedRequests.request(statement::execute);
        } else {
            statement.execute();
        }
        return statement.getResultSet();
    }

    @Override
    public long awaitUpdate(String sql, PreparedStatement statement, LockWaitPolicy waitPolicy) throws SQLException {
        if (!sql.startsWith(BEGIN)) {
            ((BaseStatement) statement).executeWithFlags(QueryExecutor.QUERY_NO_RESULTS);
            return statement.getLargeUpdateCount();
        }
        ((BaseStatement) statement)
                .executeWithFlags(QueryExecutor.QUERY_SUPPRESS_BEGIN | QueryExecutor.QUERY_NO_RESULTS);
        statement.getMoreResults();
        return statement.getLargeUpdateCount();
    }

    @Override
    public int[] awaitBatch(PreparedStatement statement, ParameterBatch batch, LockWaitPolicy waitPolicy)
            throws SQLException {
        return executeBatch(statement, batch);
    }

    @Override
    public <T extends @Nullable Object> T awaitOnce(JdbcCall<T> work) throws SQLException {
        return work.call();
    }

    @Override
    public boolean isBlocked() {
        return false;
    }

    @Override
    public void cancel(@Nullable Statement running) throws SQLException {
        postgres.cancelQuery();
    }

    @Override
    public boolean keepsLateCancels() {
        return false;
    }

    @Override
    public boolean limitsOwnChecks() {
        return true;
    }

    @Override
    protected void setAnswerLimit(int milliseconds) throws SQLException {
        postgres.setNetworkTimeout(Runnable::run, milliseconds == 0 ? usualAnswerLimit : milliseconds);
    }

    @Override
    public void sever() {
        postgres.getQueryExecutor().abort();
    }

    /** Otherwise the server refuses a statement whose result has changed type. The driver notes this command. */
    @Override
    public void forgetStatements() throws SQLException {
        super.forgetStatements();
        executeOnce("DEALLOCATE ALL");
        plans.clear();
    }
}

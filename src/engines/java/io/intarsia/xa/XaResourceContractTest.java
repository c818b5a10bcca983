package io.intarsia.xa;

import static javax.transaction.xa.XAResource.TMENDRSCAN;
import static javax.transaction.xa.XAResource.TMFAIL;
import static javax.transaction.xa.XAResource.TMJOIN;
import static javax.transaction.xa.XAResource.TMNOFLAGS;
import static javax.transaction.xa.XAResource.TMSTARTRSCAN;
import static javax.transaction.xa.XAResource.TMSUCCESS;
import static javax.transaction.xa.XAResource.TMSUSPEND;
import static javax.transaction.xa.XAResource.XA_OK;
import static javax.transaction.xa.XAResource.XA_RDONLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.xa.commit.OrphanBranchResolver;
import io.intarsia.xa.commit.PreparedBranch;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteXaResource;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.transaction.Sites;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.transaction.xa.XAException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every connector's connection and its XA resource must do, on a real server. */
class XaResourceContractTest {
    /** For each connector, the letter by which {@link Bank} starts a site of it. */
    private static final Map<String, String> SERVERS = Map.of("jdbc:postgresql:", "p", "jdbc:h2:", "h");

    private static final String LOG = "0123456789abcdef";
    private static final BranchXid XID = new BranchXid("intarsia_" + LOG + "-1_00");
    private static final BranchXid OTHER = new BranchXid("intarsia_" + LOG + "-1_01");
    private static final String ADD = "update account set balance = balance + 10 where id = 1";
    private static final String BALANCE = "select balance from account where id = 1";

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @MethodSource("connectors")
    @interface OnEachConnector {}

    @TempDir
    Path directory;

    private Bank bank;
    private Sites sites;
    private SiteEndpoint site;
    private SiteConnection link;
    private SiteXaResource resource;

    static Stream<String> connectors() {
        return Engine.ALL.stream().map(Engine::urlPrefix);
    }

    private void connect(String connector) throws SQLException {
        assertThat(SERVERS).as("the connectors that have a test server").containsKey(connector);
        bank = Bank.on(SERVERS.get(connector), directory);
        bank.reopen = true;
        bank.lockTimeout = Duration.ofMillis(200);
        sites = bank.open();
        site = sites.site("a").endpoint();
        link = site.connect();
        resource = link.xaResource();
        link.locks().gateTable().ifPresent(site::require);
        if (link.boundBranches().isPresent()) {
            link.boundBranches().get().tables().forEach(site::require);
            link.boundBranches().get().announce(LOG, 1);
        }
    }

    @AfterEach
    void close() {
        if (sites != null) {
            sites.close();
        }
    }

    @OnEachConnector
    void aPreparedBranchShowsOnlyOnceItIsCommitted(String connector) throws Exception {
        connect(connector);
        work(ADD);
        assertThat(resource.prepare(XID)).isEqualTo(XA_OK);
        assertThat(bank.balances()).containsExactly(100L);

        resource.commit(XID, false);

        assertThat(bank.balances()).containsExactly(110L);
        assertFails(XAException.XAER_NOTA, () -> resource.commit(XID, false));
    }

    @OnEachConnector
    void laterWorkOnTheConnectionNeverCommitsAPreparedBranch(String connector) throws Exception {
        connect(connector);
        work(ADD);
        resource.prepare(XID);
        try {
            work(BranchXid.ONE_PHASE, "SELECT 1");
            resource.commit(BranchXid.ONE_PHASE, true);
        } catch (XAException occupied) {
            assertThat(occupied.errorCode).isEqualTo(XAException.XAER_PROTO);
        }
        assertThat(bank.balances()).containsExactly(100L);
        resource.rollback(XID);
        assertUndone();
    }

    @OnEachConnector
    void aBranchIsRolledBackWhetherPreparedOrNot(String connector) throws Exception {
        connect(connector);
        work(ADD);
        resource.rollback(XID);
        work(ADD);
        resource.prepare(XID);
        resource.rollback(XID);

        assertUndone();
        assertFails(XAException.XAER_NOTA, () -> resource.rollback(XID));
    }

    @OnEachConnector
    void onePhaseCommitsTheWorkBeforeTheStartAndAfterAJoin(String connector) throws Exception {
        connect(connector);
        link.begin(false);
        link.execute(ADD);
        work(ADD);
        resource.start(XID, TMJOIN);
        link.execute(ADD);
        resource.end(XID, TMSUCCESS);

        resource.commit(XID, true);

        assertThat(bank.balances()).containsExactly(130L);
        assertThat(bank.inDoubt()).isZero();
    }

    @OnEachConnector
    void aBranchThatOnlyReadVotesSoAndIsGone(String connector) throws Exception {
        connect(connector);
        work(BALANCE);

        assertThat(resource.prepare(XID)).isEqualTo(XA_RDONLY);

        assertThat(bank.inDoubt()).isZero();
        assertFails(XAException.XAER_NOTA, () -> resource.commit(XID, false));
    }

    @OnEachConnector
    void aWriterThatOnlyLockedKeepsItsLockWhilePrepared(String connector) throws Exception {
        connect(connector);
        long[] key = {7};
        link.begin(false);
        link.locks().lock(LockMode.EXCLUSIVE, key);
        resource.enlistWriter(XID, Optional.empty());
        assertThat(resource.prepare(XID)).isEqualTo(XA_OK);

        SiteConnection rival = site.connect();
        rival.begin(false);
        assertThat(stateOf(rival, () -> rival.locks().lock(LockMode.SHARED, key)))
                .isEqualTo("55P03");
        rival.rollback();
        resource.commit(XID, false);
        rival.begin(false);
        rival.locks().lock(LockMode.SHARED, key);
    }

    @OnEachConnector
    void onlyTheStartOfAScanListsThePreparedBranches(String connector) throws Exception {
        connect(connector);
        work(ADD);
        resource.prepare(XID);
        SiteXaResource recovery = site.connect().xaResource();

        assertThat(recovery.recover(TMSTARTRSCAN)).containsExactly(XID);
        assertThat(recovery.recover(TMNOFLAGS)).isEmpty();
        assertThat(recovery.recover(TMENDRSCAN)).isEmpty();
        assertFails(XAException.XAER_INVAL, () -> recovery.recover(TMJOIN));
        assertFails(XAException.XAER_NOTA, () -> recovery.forget(XID));

        resource.rollback(XID);
        assertThat(recovery.recover(TMSTARTRSCAN | TMENDRSCAN)).isEmpty();
    }

    @OnEachConnector
    void anotherConnectionCommitsABranchWhoseOwnIsLost(String connector) throws Exception {
        connect(connector);
        prepareAndSever();

        site.connect().xaResource().commit(XID, false);

        assertThat(bank.balances()).containsExactly(110L);
        assertThat(bank.inDoubt()).isZero();
    }

    @OnEachConnector
    void recoveryRollsBackABranchWhoseConnectionIsLost(String connector) throws Exception {
        connect(connector);
        prepareAndSever();

        Eventually.holds(() -> Client.outcome(
                        () -> OrphanBranchResolver.finishAll(List.of(new PreparedBranch(site, XID)), false))
                .equals("ok"));

        assertThat(bank.balances()).containsExactly(100L);
        assertThat(bank.inDoubt()).isZero();
    }

    @OnEachConnector
    void workThatEndedInFailureIsNeitherPreparedNorCommitted(String connector) throws Exception {
        connect(connector);
        for (ThrowingCallable ending :
                List.<ThrowingCallable>of(() -> resource.prepare(XID), () -> resource.commit(XID, true))) {
            resource.start(XID, TMNOFLAGS);
            link.execute(ADD);
            resource.end(XID, TMFAIL);

            assertFails(XAException.XA_RBROLLBACK, ending);
            assertUndone();
        }
    }

    @OnEachConnector
    void afterAFailedStatementTheVoteIsYesOnlyIfTheEarlierWorkIsKept(String connector) throws Exception {
        connect(connector);
        link.begin(false);
        link.execute(ADD);
        assertThat(stateOf(link, () -> link.execute("insert into account values (1, 0)")))
                .isEqualTo("23505");
        resource.enlistWriter(XID, Optional.empty());

        if (link.isAborted()) {
            assertFails(XAException.XA_RBROLLBACK, () -> resource.prepare(XID));
            assertUndone();
        } else {
            resource.prepare(XID);
            resource.commit(XID, false);
            assertThat(bank.balances()).containsExactly(110L);
        }
    }

    @OnEachConnector
    void aWriterThatFindsTheGateClosedIsRolledBack(String connector) throws Exception {
        connect(connector);
        assertThat(site.connect().locks().closeGate()).isTrue();
        for (ThrowingCallable ending :
                List.<ThrowingCallable>of(() -> resource.prepare(XID), () -> resource.commit(XID, true))) {
            link.begin(false);
            link.execute(ADD);
            resource.enlistWriter(XID, Optional.of(Duration.ofMillis(50)));

            assertThat(causeOf(assertFails(XAException.XA_RBTIMEOUT, ending))).isEqualTo("55P03");
            assertUndone();
        }
    }

    @OnEachConnector
    void aLostConnectionLeavesTheOutcomeOpen(String connector) throws Exception {
        connect(connector);
        work(ADD);
        link.sever();

        for (ThrowingCallable call : List.<ThrowingCallable>of(
                () -> resource.prepare(XID),
                () -> resource.commit(XID, false),
                () -> resource.rollback(XID),
                () -> resource.recover(TMSTARTRSCAN))) {
            assertThat(causeOf(assertFails(XAException.XAER_RMFAIL, call))).startsWith("08");
        }
    }

    @OnEachConnector
    void callsOutOfOrderAreRefusedAndLeaveTheBranchAsItIs(String connector) throws Exception {
        connect(connector);
        assertFails(XAException.XAER_INVAL, () -> resource.start(OutsideManagerTest.xid(1), TMNOFLAGS));
        assertFails(XAException.XAER_NOTA, () -> resource.start(XID, TMJOIN));
        resource.start(XID, TMNOFLAGS);
        link.execute(ADD);
        assertFails(XAException.XAER_DUPID, () -> resource.start(XID, TMNOFLAGS));
        assertFails(XAException.XAER_PROTO, () -> resource.start(OTHER, TMNOFLAGS));
        assertFails(XAException.XAER_PROTO, () -> resource.prepare(XID));
        assertFails(XAException.XAER_INVAL, () -> resource.end(XID, TMSUSPEND));
        resource.end(XID, TMSUCCESS);
        assertFails(XAException.XAER_PROTO, () -> resource.end(XID, TMSUCCESS));
        assertFails(XAException.XAER_PROTO, () -> resource.commit(XID, false));
        assertFails(XAException.XAER_NOTA, () -> resource.prepare(OTHER));

        resource.commit(XID, true);
        assertThat(bank.balances()).containsExactly(110L);
    }

    @OnEachConnector
    void failuresBearTheStatesOfPostgres(String connector) throws Exception {
        connect(connector);
        Map.of(
                        "insert into account values (4, null)", "23502",
                        "insert into account values (4, -1)", "23514",
                        "select 1 / (id - 1) from account", "22012",
                        "select * from nowhere", "42P01",
                        "select nothing_here from account", "42703")
                .forEach((sql, state) -> assertThat(stateOf(link, () -> link.execute(sql)))
                        .as(sql)
                        .isEqualTo(state));
    }

    @OnEachConnector
    void aSavepointUndoesOnlyWhatFollowsIt(String connector) throws Exception {
        connect(connector);
        link.begin(false);
        link.execute(ADD);
        link.savepoint(1);
        link.execute(ADD);
        link.rollbackTo(1);
        link.releaseSavepoint(1);
        link.commit();

        assertThat(bank.balances()).containsExactly(110L);
    }

    @OnEachConnector
    void aSnapshotIsFixedBeforeItsFirstRead(String connector) throws Exception {
        connect(connector);
        link.beginSnapshot(false);
        bank.direct("a", ADD);

        assertThat(link.query(BALANCE, row -> row.getLong(1))).containsExactly(100L);
        link.commit();
        assertThat(link.query(BALANCE, row -> row.getLong(1))).containsExactly(110L);
    }

    @OnEachConnector
    void aSignOfLifeEndsWithItsConnection(String connector) throws Exception {
        connect(connector);
        String token = link.monitor().presence();
        boolean present = site.control(other -> other.monitor().isPresent(token));
        assertThat(present).isTrue();

        link.sever();

        Eventually.holds(() -> !site.control(other -> other.monitor().isPresent(token)));
    }

    private void work(String sql) throws XAException, SQLException {
        work(XID, sql);
    }

    private void work(BranchXid xid, String sql) throws XAException, SQLException {
        resource.start(xid, TMNOFLAGS);
        link.execute(sql);
        resource.end(xid, TMSUCCESS);
    }

    private void prepareAndSever() throws XAException, SQLException {
        work(ADD);
        resource.prepare(XID);
        int session = link.session();
        link.sever();
        Eventually.holds(() -> !site.control(other -> other.monitor().sessions("Intarsia bank"))
                .contains(session));
    }

    /** Read on the branch's own connection, which would still see work that is only uncommitted. */
    private void assertUndone() throws SQLException {
        assertThat(link.query(BALANCE, row -> row.getLong(1))).containsExactly(100L);
        assertThat(bank.inDoubt()).isZero();
    }

    private static XAException assertFails(int code, ThrowingCallable call) {
        XAException thrown = catchThrowableOfType(XAException.class, call);
        assertThat(thrown).hasFieldOrPropertyWithValue("errorCode", code);
        return thrown;
    }

    private static String causeOf(XAException thrown) {
        return ((SqlError) thrown.getCause()).code();
    }

    private static String stateOf(SiteConnection link, ThrowingCallable call) {
        SQLException thrown = catchThrowableOfType(SQLException.class, call);
        assertThat((Throwable) thrown).isNotNull();
        return link.translate(thrown).code();
    }
}

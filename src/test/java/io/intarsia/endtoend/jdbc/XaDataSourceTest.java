package io.intarsia.endtoend.jdbc;

import static javax.transaction.xa.XAResource.TMNOFLAGS;
import static javax.transaction.xa.XAResource.TMSTARTRSCAN;
import static javax.transaction.xa.XAResource.TMSUCCESS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.jdbc.IntarsiaXADataSource;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The federation as one resource of an application's transaction manager, which this test plays. */
class XaDataSourceTest {
    private static final String INSERT = "insert into item values (1), (11)";

    @SuppressWarnings("ArrayRecordComponent")
    private record Id(int getFormatId, byte[] getGlobalTransactionId, byte[] getBranchQualifier) implements Xid {}

    private final Xid xid = new Id(4660, "order-17".getBytes(StandardCharsets.UTF_8), new byte[] {1});
    private Testbed bed;
    private IntarsiaXADataSource source;
    private XAConnection pooled;
    private XAResource resource;

    @BeforeEach
    void open() throws SQLException {
        bed = Testbed.open(Engines.MIXED, Parity.LAYOUT);
        connect();
        try (Connection connection = pooled.getConnection()) {
            Answer.of(connection, "create table item (id int)").orFail();
        }
    }

    @AfterEach
    void close() throws SQLException {
        pooled.close();
        source.close();
        bed.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPreparedTransactionIsFinishedAfterARestart(boolean commit) throws Exception {
        work(INSERT);
        assertThat(resource.prepare(xid)).isEqualTo(XAResource.XA_OK);
        assertThat(rowsAtSites()).containsOnly("0");
        pooled.close();
        source.close();
        connect();
        Xid[] recovered = resource.recover(TMSTARTRSCAN);
        assertThat(recovered).extracting(Xid::getGlobalTransactionId).containsExactly(xid.getGlobalTransactionId());
        if (commit) {
            resource.commit(recovered[0], false);
        } else {
            resource.rollback(recovered[0]);
        }
        assertThat(rowsAtSites()).containsOnly(commit ? "1" : "0");
        assertThat(resource.recover(TMSTARTRSCAN)).isEmpty();
    }

    @Test
    void eachWayToEnd() throws Exception {
        work("select * from item");
        assertThat(resource.prepare(xid)).isEqualTo(XAResource.XA_RDONLY);
        work(INSERT);
        resource.rollback(xid);
        work(INSERT, "select 1 / 0");
        assertFails(XAException.XA_RBROLLBACK, () -> resource.prepare(xid));
        work(INSERT, "commit");
        assertFails(XAException.XA_RBROLLBACK, () -> resource.commit(xid, true));
        assertFails(XAException.XAER_NOTA, () -> resource.commit(xid, false));
        assertThat(rowsAtSites()).containsOnly("0");
        work(INSERT);
        resource.commit(xid, true);
        work(INSERT);
        resource.prepare(xid);
        resource.commit(xid, false);
        assertThat(rowsAtSites()).containsOnly("2");
    }

    @Test
    void aBranchThatSomebodyHasEndedIsAHeuristicOutcome() throws Exception {
        work(INSERT);
        resource.prepare(xid);
        String branch = bed.at("a", "select gid from pg_prepared_xacts where database = current_database()")
                .value();
        bed.at("a", "rollback prepared '" + branch + "'");
        assertFails(XAException.XA_HEURHAZ, () -> resource.commit(xid, false));
        assertThat(rowsAtSites()).containsExactly("0", "1", "1");
        resource.forget(xid);
        assertFails(XAException.XAER_NOTA, () -> resource.forget(xid));
    }

    @Test
    void onlyTheManagerEndsItsTransaction() throws Exception {
        resource.start(xid, TMNOFLAGS);
        Connection connection = pooled.getConnection();
        assertThat(connection.getAutoCommit()).isFalse();
        assertThat(connection.createStatement().getConnection()).isSameAs(connection);
        assertThat(List.of(
                        Parity.attempt(connection::commit),
                        Parity.attempt(connection::rollback),
                        Parity.attempt(() -> connection.setAutoCommit(true))))
                .containsOnly("failure 2D000");
        assertFails(XAException.XAER_PROTO, () -> resource.prepare(xid));
        assertFails(XAException.XAER_DUPID, () -> resource.start(xid, TMNOFLAGS));
        resource.rollback(xid);
        assertThat(connection.getAutoCommit()).isTrue();
    }

    private void connect() throws SQLException {
        source = new IntarsiaXADataSource();
        source.setUrl(bed.url());
        pooled = source.getXAConnection();
        resource = pooled.getXAResource();
    }

    private void work(String... statements) throws SQLException, XAException {
        resource.start(xid, TMNOFLAGS);
        for (String sql : statements) {
            try (Connection connection = pooled.getConnection()) {
                Answer.of(connection, sql);
            }
        }
        resource.end(xid, TMSUCCESS);
    }

    private List<String> rowsAtSites() throws SQLException {
        return List.of(
                bed.at("a", "select count(*) from item_low").value(),
                bed.at("b", "select count(*) from item_high").value(),
                bed.at("c", "select count(*) from item_high").value());
    }

    private static void assertFails(int code, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        XAException.class,
                        failure -> assertThat(failure.errorCode).isEqualTo(code));
    }
}

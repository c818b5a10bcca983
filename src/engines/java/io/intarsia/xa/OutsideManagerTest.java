package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import io.intarsia.xa.transaction.Sites;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The federation as a resource of an application's own transaction manager. */
class OutsideManagerTest {
    @TempDir
    Path directory;

    /** As long as an Xid can be. */
    static Xid xid(int number) {
        return new Xid() {
            @Override
            public int getFormatId() {
                return -number;
            }

            @Override
            public byte[] getGlobalTransactionId() {
                return "g".repeat(64).getBytes(StandardCharsets.UTF_8);
            }

            @Override
            public byte[] getBranchQualifier() {
                return "é".repeat(32).getBytes(StandardCharsets.UTF_8);
            }
        };
    }

    @ParameterizedTest
    @CsvSource({"true,90", "false,100"})
    void theManagerEndsWhatItHasPrepared(boolean commit, long balance) {
        Bank bank = Bank.on("ph", directory);
        try (Sites sites = bank.open()) {
            assertThat(Client.begin(sites).transfer().transaction.prepare(xid(1)))
                    .isTrue();
            assertThat(sites.finish(xid(1), commit)).isTrue();
            assertThat(sites.finish(xid(1), commit)).isFalse();
            assertThat(sites.site("b").poolCounts().active()).isZero();
        }
        assertThat(bank.balances()).containsExactly(balance, 200 - balance);
    }

    @ParameterizedTest
    @CsvSource({"ph,true,90", "ph,false,100", "ep,true,90", "ep,false,100"})
    void aPreparedTransactionOutlastsClosingAndOurOwnRecovery(String engines, boolean commit, long balance) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().transaction.prepare(xid(2));
        }
        try (Sites sites = bank.open()) {
            List<Xid> found = sites.recover();
            assertThat(found).singleElement().satisfies(xid -> {
                assertThat(xid.getFormatId()).isEqualTo(-2);
                assertThat(xid.getGlobalTransactionId()).isEqualTo(xid(2).getGlobalTransactionId());
                assertThat(xid.getBranchQualifier()).isEqualTo(xid(2).getBranchQualifier());
            });
            Eventually.holds(() ->
                    Client.outcome(() -> sites.finish(found.get(0), commit)).equals("ok"));
        }
        assertThat(bank.balances()).containsExactly(balance, 200 - balance);
        assertThat(bank.inDoubt()).isZero();
    }

    @Test
    void aTransactionThatOnlyReadVotesSo() {
        Bank bank = Bank.on("ph", directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites);
            client.balance("a", 1);
            assertThat(client.transaction.prepare(xid(3))).isFalse();
            assertThat(sites.recover()).isEmpty();
        }
    }

    @Test
    void h2sOwnXaResourceCanStillListItsBranches() throws SQLException, XAException {
        Bank bank = Bank.on("h", directory);
        org.h2.jdbcx.JdbcDataSource source = new org.h2.jdbcx.JdbcDataSource();
        source.setURL(bank.urls.get("a"));
        try (Sites sites = bank.open()) {
            Client.begin(sites).add("a", 1, 1).transaction.prepare(xid(4));
            javax.sql.XAConnection other = source.getXAConnection(Servers.USER, Servers.PASSWORD);
            assertThat(other.getXAResource().recover(XAResource.TMSTARTRSCAN)).hasSize(1);
            other.close();
            sites.finish(xid(4), false);
        }
    }
}

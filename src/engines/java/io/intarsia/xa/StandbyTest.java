package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.site.AdvisoryLockSession;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.Transaction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Site b is a primary with a synchronous standby, or that standby alone. */
class StandbyTest {
    private static final String TOTAL = "select sum(balance) from account";

    /** Long enough for recovery, which runs twice a second, to draw a wrong conclusion. */
    private static final Duration RECOVERY_PASSES = Duration.ofMillis(1300);

    @TempDir
    static Path template;

    @TempDir
    Path directory;

    @BeforeAll
    static void createTemplate() throws IOException {
        ReplicatedServer.createTemplate(template);
    }

    @Test
    void aDecisionAtTheLogSiteOutlastsItsFailOverAndWorkGoesOn() throws IOException {
        try (ReplicatedServer pair = new ReplicatedServer(template, directory, "")) {
            Bank bank = bank(ReplicatedServer.url(pair.standby, pair.primary));
            bank.logSite = Optional.of("b");
            atFirst(bank, CommitStep.DECIDED, pair.primary::stop);
            try (Sites sites = bank.open()) {
                Client.begin(sites).transfer().commit();
                Eventually.pause(RECOVERY_PASSES);
                assertThat(Client.autoCommit(sites).balance("b", 2)).isEqualTo(100);
                assertThat(Client.outcome(() -> Client.autoCommit(sites).add("b", 2, 1)))
                        .isEqualTo("25006");

                pair.promote();
                Eventually.holds(() -> Client.outcome(
                                () -> Client.begin(sites).transfer().commit())
                        .equals("ok"));
                assertThat(Client.begin(sites).sum(TOTAL, "a", "b")).isEqualTo(600);
            }
            bank.urls.put("b", pair.standby.url());
            assertThat(bank.balances()).containsExactly(80L, 120L);
            assertThat(bank.inDoubt()).isZero();
        }
    }

    /** The statement timeout ends the wait for the standby, and the primary answers that the branch has committed. */
    @Test
    void aCommitThatTheStandbyHasNotConfirmedIsNotForgotten() throws IOException {
        try (ReplicatedServer pair = new ReplicatedServer(template, directory, "statement_timeout = '1s'")) {
            Bank bank = bank(ReplicatedServer.url(pair.primary, pair.standby));
            atFirst(bank, CommitStep.DECIDED, pair.standby::stop);
            try (Sites sites = bank.open()) {
                Client.begin(sites).transfer().commit();
                assertThat(bank.balances()).containsExactly(90L, 110L);
                Eventually.pause(RECOVERY_PASSES);
                pair.primary.stop();
                pair.standby.start();
                bank.urls.put("b", pair.standby.url());
                Eventually.pause(RECOVERY_PASSES);

                pair.promote();
                bank.awaitSettled();
                assertThat(bank.balances()).containsExactly(90L, 110L);
            }
        }
    }

    @Test
    void aFormerPrimaryThatStillRunsIsLeft() throws IOException {
        try (ReplicatedServer pair = new ReplicatedServer(template, directory, "")) {
            Bank bank = bank(ReplicatedServer.url(pair.primary, pair.standby));
            try (Sites sites = bank.open()) {
                Client.begin(sites).transfer().commit();
                pair.promote();
                pair.standby.execute("update account set balance = 7 where id = 2");

                Eventually.holds(() -> balanceIs(sites, 7));
                try (Sites later = bank.open()) {
                    assertThat(Client.autoCommit(later).balance("b", 2)).isEqualTo(7);
                }
                pair.standby.stop();
                for (int attempt = 0; attempt < 3; attempt++) {
                    assertThat(Client.outcome(() -> Client.autoCommit(sites).balance("b", 2)))
                            .startsWith("08");
                }
            }
        }
    }

    @Test
    void aStandbyIsTrustedForReadsOfOneSiteAndNothingElse() throws IOException {
        try (ReplicatedServer pair = new ReplicatedServer(template, directory, "")) {
            String secondary = ReplicatedServer.url(pair.primary, pair.standby) + "?targetServerType=secondary";
            for (String url : List.of(pair.standby.url(), secondary)) {
                readsNeedingOneStateAreRefused(bank(url));
            }
            aLivingWriterIsLeftAlone(bank(pair.primary.url()), pair.standby.url());
        }
    }

    private static void readsNeedingOneStateAreRefused(Bank bank) {
        try (Sites sites = bank.open()) {
            for (Isolation isolation : Isolation.values()) {
                Client reader = Client.begin(sites, isolation);
                assertThat(reader.sum(TOTAL, "b")).isEqualTo(300);
                assertThatThrownBy(() -> reader.sum(TOTAL, "a", "b"))
                        .hasMessageContainingAll("site b is a standby", "consistent-reads: false");
                Client writer = Client.begin(sites, isolation).add("a", 1, 0);
                assertThat(Client.outcome(() -> writer.balance("b", 1)))
                        .isEqualTo(isolation == Isolation.READ_COMMITTED ? "ok" : "0A000");
                writer.rollback();
            }
            assertThat(Client.outcome(() -> Client.autoCommit(sites).sum(TOTAL, "a", "b")))
                    .isEqualTo("0A000");
            try (AdvisoryLockSession locks = sites.site("b").openLockSession()) {
                assertThat(Client.outcome(() -> locks.lock(Map.of(), "select pg_advisory_lock(1)")))
                        .isEqualTo("0A000");
            }
        }
        bank.consistentReads = false;
        try (Sites sites = bank.open()) {
            for (Isolation isolation : Isolation.values()) {
                Client reader = Client.begin(sites, isolation);
                assertThat(reader.sum(TOTAL, "a", "b")).isEqualTo(600);
                reader.commit();
            }
            assertThat(Client.outcome(() -> Client.begin(sites).lock("b", LockMode.EXCLUSIVE, "key")))
                    .isEqualTo("25006");
            Transaction writer = Client.begin(sites).transaction;
            assertThat(Client.outcome(() -> writer.awaitCommitsUnderWay(List.of("b"))))
                    .isEqualTo("0A000");
            assertThat(Client.outcome(() -> writer.readAfresh(List.of("b"), () -> true)))
                    .isEqualTo("0A000");
        }
    }

    private void aLivingWriterIsLeftAlone(Bank bank, String standby) {
        bank.logSite = Optional.of("b");
        Bank reports = new Bank(directory, List.of(bank.urls.get("a"), standby));
        reports.logSite = bank.logSite;
        atFirst(bank, CommitStep.DECIDING, () -> {
            Eventually.holds(
                    () -> reports.number("b", "select count(*) from pg_class where relname = 'intarsia_logs'") == 1);
            reports.open().close();
        });
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
        try (TransactionAdministration operator =
                TransactionAdministration.open(reports.layout(), reports.credentials)) {
            assertThat(operator.findings("b")).singleElement().asString().contains("cannot be the log-site");
        }
    }

    private static boolean balanceIs(Sites sites, long balance) {
        AtomicBoolean equal = new AtomicBoolean();
        Client.outcome(() -> {
            Client reader = Client.autoCommit(sites);
            equal.set(reader.balance("b", 2) == balance);
            reader.commit();
        });
        return equal.get();
    }

    private Bank bank(String siteB) {
        Bank bank = Bank.on("p", directory);
        bank.urls.put("b", siteB);
        return bank;
    }

    private static void atFirst(Bank bank, CommitStep step, Runnable event) {
        AtomicBoolean happened = new AtomicBoolean();
        bank.listener = (reached, site) -> {
            if (reached == step && !happened.getAndSet(true)) {
                event.run();
            }
        };
    }
}

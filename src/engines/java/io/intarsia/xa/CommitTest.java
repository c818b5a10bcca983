package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.config.TransactionSettings;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.TransactionOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps that a commit takes when nothing crashes. */
class CommitTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"pp,ATOMIKOS", "hh,ATOMIKOS", "ep,NARAYANA", "ph,NARAYANA"})
    void twoWritersPrepareBeforeTheDecisionAndCommitAfterIt(String engines, TransactionSettings.Manager manager) {
        Bank bank = Bank.on(engines, directory);
        bank.manager = manager;
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
            List<String> steps = List.copyOf(bank.steps);
            assertThat(steps.subList(0, 4))
                    .containsExactlyInAnyOrder("PREPARING a", "PREPARING b", "PREPARED a", "PREPARED b");
            assertThat(steps.subList(4, 6)).containsExactly("DECIDING", "DECIDED");
            assertThat(steps.subList(6, steps.size()))
                    .containsExactlyInAnyOrder("COMMITTING a", "COMMITTING b", "COMMITTED a", "COMMITTED b");
            Client.begin(sites).transfer().commit();
            assertThat(sites.counters().twoPhaseCommits()).isEqualTo(2);
        }
        assertThat(bank.balances()).containsExactly(80L, 120L);
        assertThat(bank.inDoubt()).isZero();
        assertThat(bank.log).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void aLoneWriterIsNotPreparedAndNeedsNoLog(String engines) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites);
            client.balance("b", 1);
            client.add("b", 99, 1).add("a", 1, 5).commit();
        }
        assertThat(bank.steps).containsExactly("VOTED_READ_ONLY b", "COMMITTED_IN_ONE_PHASE a");
        assertThat(bank.balances()).containsExactly(105L, 100L);
        assertThat(bank.log).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"hhp", "pph"})
    void aReaderHasNoPhaseTwo(String engines) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites);
            client.balance("c", 1);
            client.transfer().commit();
        }
        assertThat(bank.steps).filteredOn(step -> step.endsWith(" c")).containsExactly("VOTED_READ_ONLY c");
        assertThat(bank.inDoubt()).isZero();
    }

    @ParameterizedTest
    @EnumSource(TransactionSettings.Manager.class)
    void allRollBackWhenOneRefusesToPrepare(TransactionSettings.Manager manager) {
        Bank bank = Bank.on("hpp", directory);
        bank.manager = manager;
        bank.direct("c", "create table card (number integer unique deferrable initially deferred)");
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites).transfer().write("c", "insert into card values (1), (1)");
            assertThatThrownBy(client::commit)
                    .hasMessageContaining("site c")
                    .hasFieldOrPropertyWithValue("code", "23505");
            assertThat(bank.steps)
                    .contains("PREPARED a", "PREPARED b", "ROLLED_BACK a", "ROLLED_BACK b")
                    .doesNotContain("DECIDED");
            assertThat(bank.balances()).containsOnly(100L);
            assertThat(bank.inDoubt()).isZero();
            Client.begin(sites).transfer().add("c", 1, 1).commit();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L, 101L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAbortedPostgresBranchIsNotTakenForCommitted(boolean alone) {
        Bank bank = Bank.on("pp", directory);
        try (Sites sites = bank.open()) {
            Client client = alone
                    ? Client.begin(sites).add("a", 1, 1)
                    : Client.begin(sites).transfer();
            assertThat(Client.outcome(() -> client.ask("a", "select 1 / 0"))).isEqualTo("22012");
            assertThat(Client.outcome(client::commit)).isEqualTo("40000");
        }
        assertThat(bank.balances()).containsOnly(100L);
    }

    @Test
    void aQueryThatWritesThroughAFunctionIsPrepared() {
        Bank bank = Bank.on("pp", directory);
        bank.direct(
                "b",
                "create function bump() returns bigint as 'update account set balance = 101 where id = 1 returning balance' language sql");
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites).add("a", 1, -1);
            client.sum("select bump()", "b");
            client.commit();
        }
        assertThat(bank.steps).contains("PREPARED b");
        assertThat(bank.balances()).containsExactly(99L, 101L);
    }

    @Test
    void aReadOnlyTransactionCannotWriteAndLeavesNothingPrepared() {
        Bank bank = Bank.on("ph", directory);
        bank.direct("a", "create sequence numbers");
        try (Sites sites = bank.open()) {
            TransactionOptions readOnly = new TransactionOptions(Isolation.READ_COMMITTED, true, false);
            Client client = new Client(sites, readOnly);
            assertThat(client.sum("select sum(balance) from account", "a", "b")).isEqualTo(600);
            client.commit();
            assertThat(Client.outcome(() -> new Client(sites, readOnly).add("b", 1, 1)))
                    .isEqualTo("25006");
            assertThat(Client.outcome(() -> new Client(sites, readOnly).sum("select nextval('numbers')", "a")))
                    .isEqualTo("25006");
            Client.begin(sites).transfer().commit();
        }
        assertThat(bank.inDoubt()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void aShortStatementCommitsItself(String engine) {
        Bank bank = Bank.on(engine, directory);
        try (Sites sites = bank.open()) {
            Client client = Client.autoCommit(sites).add("a", 1, 5);
            assertThat(bank.balances()).containsExactly(105L);
            client.commit();
            assertThat(sites.site("a").poolCounts().active()).isZero();
            assertThat(sites.counters().onePhaseCommits()).isOne();
        }
        assertThat(bank.steps).isEmpty();
    }

    @Test
    void aSiteThatCannotPrepareIsReportedFirstAndCanStillBeRead() {
        Bank bank = Bank.on("hh", directory);
        bank.urls.replaceAll((site, url) -> url.replace(";DB_CLOSE_DELAY=-1", ""));
        bank.direct("a", "create user clerk password 'x' admin");
        bank.direct("b", "create user clerk password 'x'", "grant all on account to clerk");
        bank.credentials = new Credentials(Optional.of("clerk"), Optional.of("x"));
        try (Sites sites = bank.open()) {
            assertThatThrownBy(Client.begin(sites).transfer()::commit).hasMessageContainingAll("site b", "ADMIN TRUE");
            assertThat(bank.steps).isEmpty();
            assertThat(Client.begin(sites).sum("select sum(balance) from account", "a", "b"))
                    .isEqualTo(600);
        }
    }

    @Test
    void anInterruptedThreadCommitsAtEmbeddedH2AndStaysInterrupted() {
        Bank bank = Bank.on("ee", directory);
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
            // H2 then writes on the committing thread.
            bank.direct("a", "set write_delay 0");
            Client client = Client.begin(sites).transfer();
            Thread.currentThread().interrupt();
            String outcome = Client.outcome(client::commit);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(outcome).isEqualTo("ok");
            assertThat(bank.balances()).containsExactly(80L, 120L);
        }
    }

    @Test
    void aLogThatCannotBeWrittenRollsBackBeforeAnythingIsPrepared() throws IOException {
        Bank bank = Bank.on("pp", directory);
        bank.log = Files.createFile(directory.resolve("file")).resolve("log");
        try (Sites sites = bank.open()) {
            assertThatThrownBy(Client.begin(sites).transfer()::commit)
                    .hasFieldOrPropertyWithValue("code", "40000")
                    .hasMessageContaining("transactions.log");
        }
        assertThat(bank.steps).isEmpty();
        assertThat(bank.balances()).containsOnly(100L);
    }
}

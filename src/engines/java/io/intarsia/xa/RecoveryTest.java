package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.config.TransactionSettings;
import io.intarsia.testing.Servers;
import io.intarsia.xa.admin.InDoubtBranch;
import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.commit.OrphanBranchResolver;
import io.intarsia.xa.commit.PreparedBranch;
import io.intarsia.xa.commit.PreparedBranchScan;
import io.intarsia.xa.commit.XaCalls;
import io.intarsia.xa.log.HeuristicOutcome;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What recovery settles, what it must leave alone, and what an operator can do about the rest. */
class RecoveryTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"pp,,ALL_PREPARED", "pp,b,ALL_PREPARED", "ph,b,DECIDED"})
    void aLivingProcessIsLeftAloneAndSettledOnceItDies(String engines, String logSite, Point point) throws IOException {
        Bank bank = Bank.on(engines, directory);
        bank.logSite = Optional.ofNullable(logSite);
        Application paused = new Application(bank, point);
        try (Sites survivor = bank.open()) {
            try (paused) {
                assertThat(bank.inDoubt()).isEqualTo(2);
                assertThat(logged(bank))
                        .containsOnly(point.isDecided() ? InDoubtBranch.Logged.COMMIT : InDoubtBranch.Logged.UNDECIDED);
                // H2 caches this result, and does not notice that recovery makes it stale.
                assertThat(balanceAtB(survivor)).isEqualTo(100);
            }
            bank.awaitSettled();
            assertThat(balanceAtB(survivor)).isEqualTo(point.isDecided() ? 110 : 100);
        }
        assertThat(Files.exists(bank.log)).isEqualTo(logSite == null);
    }

    private static long balanceAtB(Sites sites) {
        Client client = Client.autoCommit(sites);
        long balance = client.balance("b", 1);
        client.commit();
        return balance;
    }

    @Test
    void aTransactionOfThisJvmIsLeftAloneBetweenPrepareAndDecision() {
        Bank bank = Bank.on("pp", directory);
        bank.listener = Point.ALL_PREPARED.then(bank, () -> {
            bank.open().close();
            Eventually.pause(Duration.ofMillis(700));
        });
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
    }

    @Test
    void onlyItsOwnLogAndManagerDecideATransaction() throws IOException {
        Bank bank = Bank.on("pp", directory);
        Application.crash(bank, Point.ONE_COMMITTED);
        Path original = bank.log;

        bank.log = directory.resolve("empty");
        bank.open().close();
        assertThat(logged(bank)).containsExactly(InDoubtBranch.Logged.NO_LOG);

        bank.log = original;
        bank.manager = TransactionSettings.Manager.NARAYANA;
        assertThatThrownBy(bank::open).hasMessageContaining("unfinished work of atomikos");
        assertThat(bank.inDoubt()).isOne();

        bank.manager = TransactionSettings.Manager.ATOMIKOS;
        Bank otherDatabases = new Bank(original, List.of(Servers.newH2()));
        otherDatabases.open().close();
        assertThat(original).isDirectoryNotContaining("glob:**.settled");

        try (Sites sites = bank.open()) {
            Eventually.holds(() -> sites.logs().abandoned().get(0).settled().isPresent());
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
        bank.manager = TransactionSettings.Manager.NARAYANA;
        bank.open().close();
    }

    @Test
    void whatH2HasCommittedIsOnDiskOnceItHasListedItsBranches() {
        Bank bank = Bank.on("e", directory);
        try (Sites sites = bank.open()) {
            // Holds the database open, since closing it would write everything.
            Client.begin(sites).balance("a", 1);
            bank.direct("a", "set write_delay 600000", "update account set balance = 7");
            assertThat(sites.recover()).isEmpty();
            bank.direct("a", "shutdown immediately");
        }
        assertThat(bank.balances()).containsExactly(7L);
    }

    @Test
    void aSettledLogIsRemovedAfterAWhile() throws IOException {
        Bank bank = Bank.on("pp", directory);
        Application.crash(bank, Point.ALL_COMMITTED);
        Path log = logFile(bank);
        Files.writeString(
                Path.of(log.toString().replace(".log", ".settled")), "intarsia 1\ntime 2020-01-01T00:00:00Z\n");
        try (Sites sites = bank.open()) {
            Eventually.holds(() -> sites.logs().abandoned().isEmpty());
        }
        assertThat(bank.log).isEmptyDirectory();
    }

    @Test
    void aTruncatedLogLeavesTheDecisionToTheOperator() throws IOException {
        Bank bank = Bank.on("pp", directory);
        Application.crash(bank, Point.ONE_COMMITTED);
        try (FileChannel log = FileChannel.open(logFile(bank), StandardOpenOption.WRITE)) {
            log.truncate(4096);
        }
        try (Sites sites = bank.open();
                TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            Eventually.holds(() -> sites.counters().inDoubt() == 1);
            InDoubtBranch branch = operator.transactions().branches().get(0);
            assertThat(branch.logged()).isEqualTo(InDoubtBranch.Logged.DAMAGED_LOG);
            assertThat(branch.site()).isEqualTo("b");
            assertThat(branch.age()).isPresent();
            assertThat(operator.decide(branch.transaction(), true, false)).isPresent();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
    }

    @Test
    void goingAgainstTheLogNeedsForceAndIsKeptUntilForgotten() throws IOException {
        Bank bank = Bank.on("pp", directory);
        Application.crash(bank, Point.DECIDED);
        try (TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            String id = operator.transactions().branches().get(0).transaction();
            assertThatThrownBy(() -> operator.decide(id, false, false)).hasMessageContaining("--force");
            operator.decide(id, false, true);
            bank.open().close();
            assertThat(operator.transactions().heuristics())
                    .singleElement()
                    .extracting(HeuristicOutcome::description)
                    .isEqualTo("rolled back by an operator while its log says commit");
            operator.forget(id);
            assertThat(operator.transactions())
                    .isEqualTo(new TransactionAdministration.Report(List.of(), List.of(), List.of()));
        }
        assertThat(bank.balances()).containsOnly(100L);
    }

    @Test
    void aBranchThatVanishesIsNotTakenForCommitted() {
        Bank bank = Bank.on("pp", directory);
        try (Sites sites = bank.open()) {
            bank.listener = Point.DECIDED.then(
                    bank,
                    () -> sites.site("b")
                            .endpoint()
                            .control(link -> XaCalls.finish(
                                    link.xaResource(),
                                    XaCalls.recover(link.xaResource()).get(0),
                                    false)));
            assertThatThrownBy(Client.begin(sites).transfer()::commit)
                    .hasFieldOrPropertyWithValue("code", "08007")
                    .hasMessageContaining("branch at b");
            assertThat(sites.logs().heuristics()).hasSize(1);
        }
    }

    @Test
    void h2IsNotReopenedUnderAnotherProgramUnlessTheSiteAllowsIt() throws IOException, SQLException {
        Bank bank = Bank.on("ph", directory);
        Application.crash(bank, Point.ALL_PREPARED);
        try (Connection otherProgram = Servers.connect(bank.urls.get("b"))) {
            try (Sites sites = bank.open();
                    TransactionAdministration operator =
                            TransactionAdministration.open(bank.layout(), bank.credentials)) {
                Eventually.holds(() -> sites.counters().inDoubt() > 0);
                String id = operator.transactions().branches().get(0).transaction();
                assertThatThrownBy(() -> operator.decide(id, false, false))
                        .hasMessageContainingAll("site b", "SHUTDOWN", "reopen: true");
            }
            assertThat(otherProgram.isValid(5)).isTrue();
            bank.reopen = true;
            try (Sites sites = bank.open()) {
                bank.awaitSettled();
                assertThat(Client.begin(sites).add("b", 1, 1).balance("b", 1)).isEqualTo(101);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ALL_PREPARED", "ONE_COMMITTED"})
    void embeddedH2IsRecoveredAtOpening(Point point) throws IOException {
        Bank bank = Bank.on("ee", directory);
        Application.crash(bank, point);
        try (Sites sites = bank.open()) {
            assertThat(Client.begin(sites).sum("select sum(balance) from account", "a", "b"))
                    .isEqualTo(600);
        }
        assertThat(bank.balances()).isEqualTo(point.isDecided() ? List.of(90L, 110L) : List.of(100L, 100L));
    }

    @ParameterizedTest
    @EnumSource(TransactionSettings.Manager.class)
    void aDecisionThatCannotBeWrittenRollsBackAndTheNextGetsANewLog(TransactionSettings.Manager manager) {
        Bank bank = Bank.on("pph", directory);
        bank.manager = manager;
        bank.logSite = Optional.of("c");
        bank.listener = Point.ALL_PREPARED.then(
                bank,
                () -> bank.direct(
                        "c",
                        "select abort_session(cast(substring(holder, 1, locate('@', holder) - 1) as integer)) from intarsia_logs"));
        try (Sites sites = bank.open()) {
            assertThat(Client.outcome(Client.begin(sites).transfer()::commit)).isIn("40000", "08007");
            bank.awaitSettled();
            Client.begin(sites).transfer().commit();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L, 100L);
    }

    private static List<InDoubtBranch.Logged> logged(Bank bank) {
        try (TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            return operator.transactions().branches().stream()
                    .map(InDoubtBranch::logged)
                    .toList();
        }
    }

    private static Path logFile(Bank bank) throws IOException {
        try (Stream<Path> files = Files.list(bank.log)) {
            return files.filter(file -> file.toString().endsWith(".log"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    @Test
    void h2IsNotReopenedForABranchThatHasFinishedSinceTheScan() throws SQLException {
        Bank bank = Bank.on("ph", directory);
        bank.reopen = true;
        List<PreparedBranch> scanned = new ArrayList<>();
        try (Sites sites = bank.open();
                Connection otherProgram = Servers.connect(bank.urls.get("b"))) {
            bank.listener = Point.DECIDED.then(
                    bank,
                    () -> scanned.addAll(PreparedBranchScan.take(
                                    sites.endpoints(), sites.protocol().threads(), false)
                            .branches()));
            Client.begin(sites).transfer().commit();
            OrphanBranchResolver.finishAll(scanned, false);
            assertThat(scanned).hasSize(2);
            assertThat(otherProgram.isValid(5)).isTrue();
        }
    }
}

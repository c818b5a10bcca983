package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each level lets a transaction see of others, with the rows at different sites. */
class IsolationTest {
    private static final String TOTAL = "select sum(balance) from account";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"ph,READ_COMMITTED,190", "ph,REPEATABLE_READ,200", "hp,REPEATABLE_READ,200", "hp,SERIALIZABLE,200"})
    void aSiteThatIsReadLaterIsInTheSameSnapshot(String engines, Isolation level, long seen) {
        try (Sites sites = Bank.on(engines, directory).open()) {
            Client reader = Client.begin(sites, level);
            long atB = reader.balance("b", 1);
            Client.begin(sites).transfer().commit();
            assertThat(atB + reader.balance("a", 1)).isEqualTo(seen);
        }
    }

    @ParameterizedTest
    @CsvSource({"ph,true,600", "hp,true,600", "ph,false,610"})
    void aStatementSeesOneStateUnlessThatIsTurnedOff(String engines, boolean consistent, long seen) {
        Bank bank = Bank.on(engines, directory);
        bank.consistentReads = consistent;
        try (Sites sites = bank.open()) {
            Client reader = Client.begin(sites);
            long total = reader.statement(Client.reading("account", "a", "b"), () -> {
                assertThat(reader.transaction.isInView("a")).isTrue();
                assertThat(reader.transaction.isInView("elsewhere")).isEqualTo(!consistent);
                long atA = reader.ask("a", TOTAL);
                Client.begin(sites).transfer().commit();
                return atA + reader.ask("b", TOTAL);
            });
            assertThat(total).isEqualTo(seen);
            assertThat(reader.sum(TOTAL, "b"))
                    .as("the next statement, not from a cache")
                    .isEqualTo(310);
            reader.add("a", 1, 1).commit();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void oneSiteAskedTwiceAnswersFromOneState(String engine) {
        Bank bank = Bank.on(engine, directory);
        try (Sites sites = bank.open()) {
            Client reader = Client.autoCommit(sites);
            reader.transaction.beginStatement(
                    new StatementFootprint(
                            Client.reading("account", "a").reads(), List.of(), StatementFootprint.Requests.MANY),
                    Map.of());
            bank.direct("a", "update account set balance = 0");
            assertThat(reader.ask("a", TOTAL)).isEqualTo(300);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void aStatementAfterAWriteSeesThatWriteAndHoldsOtherCommitsBack(String engines) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            Client reader = Client.begin(sites).add("a", 2, 5);
            Client writer = Client.begin(sites).transfer();
            StatementScope scope = reader.transaction.beginStatement(Client.reading("account", "a", "b"), Map.of());
            assertThat(scope.blocksCommits()).isTrue();
            CompletableFuture<String> commit = Eventually.outcome(writer::commit);
            assertThatThrownBy(() -> commit.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(reader.ask("a", TOTAL) + reader.ask("b", TOTAL)).isEqualTo(605);
            scope.close();
            assertThat(commit.join()).isEqualTo("ok");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pp", "hp", "eh"})
    void noReaderSeesHalfATransferAndNeitherSideStarves(String engines) {
        try (Sites sites = Bank.on(engines, directory).open()) {
            AtomicInteger transfers = new AtomicInteger();
            AtomicInteger reads = new AtomicInteger();
            BooleanSupplier more = () -> transfers.get() < 100 || reads.get() < 100;
            List<CompletableFuture<String>> workers = new ArrayList<>();
            for (int account : List.of(1, 2)) {
                workers.add(Eventually.outcome(() -> {
                    for (int amount = 7; more.getAsBoolean(); amount = -amount, transfers.incrementAndGet()) {
                        Client.begin(sites)
                                .add("a", account, amount)
                                .add("b", account, -amount)
                                .commit();
                    }
                }));
            }
            for (Isolation level : List.of(Isolation.READ_COMMITTED, Isolation.REPEATABLE_READ)) {
                workers.add(Eventually.outcome(() -> {
                    while (more.getAsBoolean()) {
                        Client reader = Client.begin(sites, level);
                        if (level == Isolation.READ_COMMITTED && reads.get() % 2 == 0) {
                            reader.add("b", 3, 0);
                        }
                        assertThat(reader.sum(TOTAL, "a", "b")).isEqualTo(600);
                        reader.commit();
                        reads.incrementAndGet();
                    }
                }));
            }
            workers.forEach(worker -> assertThat(worker.join()).isEqualTo("ok"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void aBranchInDoubtGivesReadersABoundedWait(String engines) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            bank.commitTimeout = Duration.ofMillis(100);
            try (Sites impatient = bank.open()) {
                assertThat(Client.begin(sites).transfer().transaction.prepare(OutsideManagerTest.xid(1)))
                        .isTrue();
                assertThatThrownBy(() -> Client.begin(impatient).sum(TOTAL, "a", "b"))
                        .hasFieldOrPropertyWithValue("code", "55P03")
                        .hasMessageContaining("in doubt at site");
                assertThat(Client.begin(impatient).balance("a", 1)).isEqualTo(100);
                sites.finish(OutsideManagerTest.xid(1), true);
                assertThat(Client.begin(impatient).sum(TOTAL, "a", "b")).isEqualTo(600);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void aLostUpdateIsRefusedAboveReadCommitted(String engine) {
        try (Sites sites = Bank.on(engine, directory).open()) {
            Client late = Client.begin(sites, Isolation.REPEATABLE_READ);
            late.balance("a", 1);
            Client.autoCommit(sites).add("a", 1, 1).commit();
            assertThat(Client.outcome(() -> late.add("a", 1, 1))).isEqualTo("40001");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "pp,REPEATABLE_READ,ok",
        "hh,REPEATABLE_READ,ok",
        "pp,SERIALIZABLE,40001",
        "hh,SERIALIZABLE,40001",
        "ph,SERIALIZABLE,40001"
    })
    void writeSkewIsPreventedOnlyBySerializable(String engines, Isolation level, String outcome) {
        try (Sites sites = Bank.on(engines, directory).open()) {
            // The first round creates the tickets, and the second finds them.
            for (int round = 0; round < 2; round++) {
                Client first = Client.begin(sites, level);
                Client second = Client.begin(sites, level);
                first.sum(TOTAL, "a", "b");
                second.sum(TOTAL, "a", "b");
                first.add("a", 1, -1);
                second.write("b", "insert into account values (1" + round + ", 1)");
                first.commit();
                assertThat(Client.outcome(second::commit)).isEqualTo(outcome);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void serializableTransactionsOnOtherTablesDoNotConflict(String engines) {
        Bank bank = Bank.on(engines, directory);
        bank.direct("a", "create table card (number integer)", "create table loan (number integer)");
        try (Sites sites = bank.open()) {
            Client warmUp = Client.begin(sites, Isolation.SERIALIZABLE);
            warmUp.transfer().commit();
            List<Client> clients = Stream.of("card", "loan")
                    .map(table -> {
                        Client client = Client.begin(sites, Isolation.SERIALIZABLE);
                        client.sum(TOTAL, "a", "b");
                        return client.write("a", "insert into " + table + " values (1)");
                    })
                    .toList();
            clients.forEach(client -> assertThat(Client.outcome(client::commit)).isEqualTo("ok"));
        }
    }

    @Test
    void readingCreatesNothingAndNeedsNoRights() {
        Bank bank = Bank.on("hh", directory);
        bank.urls.replaceAll((site, url) -> url.replace(";DB_CLOSE_DELAY=-1", ""));
        bank.urls
                .keySet()
                .forEach(site ->
                        bank.direct(site, "create user analyst password 'x'", "grant select on account to analyst"));
        try (Sites writers = bank.open()) {
            bank.credentials = new Credentials(Optional.of("analyst"), Optional.of("x"));
            try (Sites analysts = bank.open()) {
                for (Sites sites : List.of(writers, analysts)) {
                    Client reader = Client.begin(sites, Isolation.SERIALIZABLE);
                    assertThat(reader.sum(TOTAL, "a", "b")).isEqualTo(600);
                    reader.commit();
                }
                assertThat(bank.number(
                                "a", "select count(*) from information_schema.tables where table_schema = 'PUBLIC'"))
                        .isOne();
                assertThat(bank.log).doesNotExist();
                Client.begin(writers).transfer().commit();
                assertThat(Client.begin(analysts).sum(TOTAL, "a", "b")).isEqualTo(600);
                assertThat(analysts.site("a").endpoint().isKnownToHave(InternalTable.LOCKS))
                        .as("the gate was found")
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTransactionThatHasCommittedElsewhereCanBeWaitedOut(boolean throughGates) {
        Bank bank = Bank.on("ph", directory);
        try (Sites sites = bank.open()) {
            Client reader = Client.begin(sites);
            AtomicReference<CompletableFuture<String>> read = new AtomicReference<>();
            bank.listener = (step, site) -> {
                if (step == CommitStep.COMMITTING && site.equals("b")) {
                    read.set(Eventually.outcome(
                            () -> assertThat(totalAtB(reader, throughGates)).isEqualTo(310)));
                    Eventually.pause(Duration.ofMillis(200));
                }
            };
            Client.begin(sites).transfer().commit();
            assertThat(read.get().join()).isEqualTo("ok");
        }
    }

    /** So many sites that their gates are tried all at once; most are schemas of one database. */
    @Test
    void manySitesAreReadInOneStateToo() {
        Bank bank = Bank.on("pp", directory);
        bank.urls.put("z", Bank.on("h", directory).urls.get("a"));
        for (String site : List.of("c", "d", "e", "f", "g", "h")) {
            bank.direct(
                    "b",
                    "drop schema if exists " + site + " cascade",
                    "create schema " + site,
                    "create table " + site + ".account as table account");
            bank.urls.put(site, bank.urls.get("b") + "?currentSchema=" + site);
        }
        String[] all = bank.urls.keySet().toArray(String[]::new);
        try (Sites sites = bank.open()) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                for (int round = 0; round < 15; round++) {
                    Client client = Client.begin(sites);
                    Arrays.stream(all).forEach(site -> client.add(site, 1, 1));
                    client.commit();
                }
            });
            while (!writer.isDone()) {
                Client reader = Client.autoCommit(sites);
                assertThat(reader.sum(TOTAL, all) % all.length).isZero();
                reader.commit();
            }
            writer.join();
        }
    }

    private static long totalAtB(Client reader, boolean throughGates) {
        if (throughGates) {
            return reader.transaction.readAfresh(List.of("b"), () -> reader.ask("b", TOTAL));
        }
        reader.transaction.awaitCommitsUnderWay(List.of("b"));
        return reader.ask("b", TOTAL);
    }
}

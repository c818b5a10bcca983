package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.transaction.SiteStatement;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.TransactionBranch;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements, savepoints, settings, errors and cancellation within a transaction. */
class BranchTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void aSavepointCoversASiteThatIsEnlistedAfterIt(String engines) {
        Bank bank = Bank.on(engines, directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites).add("a", 1, 1);
            int savepoint = client.transaction.savepoint();
            client.transfer();
            assertThat(Client.outcome(() -> client.add("b", 1, -1000))).isEqualTo("23514");
            assertThat(Client.outcome(() -> client.balance("a", 1))).isEqualTo("25P02");
            client.transaction.rollbackTo(savepoint);
            client.commit();
        }
        assertThat(bank.balances()).containsExactly(101L, 100L);
    }

    @Test
    void savepointsNestAsAtOneDatabase() {
        Bank bank = Bank.on("ph", directory);
        Random random = new Random(7);
        long[] expected = {100, 100};
        Deque<Map.Entry<Integer, long[]>> savepoints = new ArrayDeque<>();
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites);
            for (int step = 0; step < 400; step++) {
                int choice = random.nextInt(savepoints.isEmpty() ? 4 : 6);
                if (choice < 2) {
                    client.add(choice == 0 ? "a" : "b", 1, step);
                    expected[choice] += step;
                } else if (choice < 4) {
                    savepoints.push(Map.entry(client.transaction.savepoint(), expected.clone()));
                } else {
                    for (int skipped = random.nextInt(Math.min(3, savepoints.size())); skipped > 0; skipped--) {
                        savepoints.pop();
                    }
                    if (choice == 4) {
                        client.transaction.release(savepoints.pop().getKey());
                    } else {
                        client.transaction.rollbackTo(savepoints.getFirst().getKey());
                        expected = savepoints.getFirst().getValue().clone();
                    }
                }
            }
            client.commit();
        }
        assertThat(bank.balances()).containsExactly(expected[0], expected[1]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void theSameSqlCanBeOpenTwice(String engine) throws SQLException {
        try (Sites sites = Bank.on(engine, directory).open()) {
            TransactionBranch branch = Client.begin(sites).transaction.branch("a");
            String sql = "select id from account order by id";
            branch.prepare(sql, StatementIntent.READ).close();
            try (SiteStatement first = branch.prepare(sql, StatementIntent.READ);
                    SiteStatement second = branch.prepare(sql, StatementIntent.READ)) {
                ResultSet outer = first.query();
                outer.next();
                second.query().next();
                assertThat(outer.next()).isTrue();
                assertThat(outer.getInt(1)).isEqualTo(2);
            }
        }
    }

    @Test
    void errorsHaveTheSameStateOnBothEngines() {
        Bank bank = Bank.on("ph", directory);
        Map<String, String> states = Map.of(
                "insert into account values (1, 1)", "23505",
                "insert into account values (9, null)", "23502",
                "insert into account values (9, -1)", "23514",
                "insert into card values (9, 'a')", "23503",
                "insert into card values (1, 'too long')", "22001",
                "insert into account values (cast('x' as integer), 1)", "22P02",
                "update account set id = id + 2147483647", "22003",
                "update account set balance = 1 / (id - id)", "22012",
                "delete from nowhere", "42P01",
                "update account set nothing_here = 1", "42703");
        bank.urls
                .keySet()
                .forEach(site ->
                        bank.direct(site, "create table card (account integer references account, code varchar(2))"));
        try (Sites sites = bank.open()) {
            for (String site : bank.urls.keySet()) {
                states.forEach((sql, state) -> assertThatThrownBy(
                                () -> Client.begin(sites).write(site, sql), sql)
                        .hasFieldOrPropertyWithValue("code", state)
                        .hasMessageContaining("site " + site));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void settingsReachTheSiteAndDoNotLeak(String engine) {
        Bank bank = Bank.on(engine, directory);
        bank.poolSize = 1;
        String offset = "select extract(timezone_hour from current_timestamp)";
        try (Sites sites = bank.open()) {
            Client first = Client.begin(sites);
            long usual = first.sum(offset, "a");
            int savepoint = first.transaction.savepoint();
            first.sum(offset, "a");
            first.settings = Map.of("TimeZone", "Pacific/Kiritimati");
            assertThat(first.sum(offset, "a")).isEqualTo(14);
            first.transaction.rollbackTo(savepoint);
            assertThat(first.sum(offset, "a")).isEqualTo(14);
            first.commit();
            assertThat(Client.begin(sites).sum(offset, "a")).isEqualTo(usual);
        }
    }

    @Test
    void definitionsRollBackOnPostgresAndNeverCommitWorkOnH2() {
        Bank bank = Bank.on("ph", directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites)
                    .write("a", "create table card (number integer)", StatementIntent.DEFINE)
                    .add("b", 1, 1);
            assertThat(Client.outcome(
                            () -> client.write("b", "create table card (number integer)", StatementIntent.DEFINE)))
                    .isEqualTo("25001");
            assertThat(Client.outcome(() -> Client.begin(sites).sum("select count(*) from card", "a")))
                    .isEqualTo("42P01");
        }
        assertThat(bank.balances()).containsOnly(100L);
    }

    @Test
    void aCachedStatementOutlivesAChangeOfType() {
        Bank bank = Bank.on("p", directory);
        try (Sites sites = bank.open()) {
            Client before = Client.begin(sites);
            IntStream.range(0, 10).forEach(run -> before.balance("a", 1));
            before.write("a", "alter table account alter balance type numeric", StatementIntent.DEFINE);
            assertThat(before.balance("a", 1)).isEqualTo(100);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h", "e"})
    void cancellingEndsAWaitAndKeepsEarlierWork(String engine) {
        Bank bank = Bank.on(engine, directory);
        try (Sites sites = bank.open()) {
            Client holder = Client.begin(sites).add("a", 2, 1);
            Client waiter = Client.begin(sites).add("a", 1, 1);
            int savepoint = waiter.transaction.savepoint();
            CompletableFuture<String> waiting = Eventually.outcome(() -> waiter.add("a", 2, 1));
            Eventually.holds(() ->
                    waiter.transaction.branch("a").activity().slowStatement().isPresent());
            waiter.transaction.cancel(SqlState.QUERY_CANCELED.error("enough"));
            assertThat(waiting.join()).isEqualTo("57014");
            waiter.transaction.rollbackTo(savepoint);
            waiter.commit();
            holder.commit();
        }
        assertThat(bank.balances()).containsExactly(101L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"h", "e"})
    void aCancellationDoesNotHitALaterRunOfTheSameSql(String engine) {
        Bank bank = Bank.on(engine, directory);
        bank.poolSize = 2;
        try (Sites sites = bank.open()) {
            Client holder = Client.begin(sites).add("a", 2, 1);
            Client waiter = Client.begin(sites);
            CompletableFuture<String> waiting = Eventually.outcome(() -> waiter.add("a", 2, 1));
            Eventually.holds(() ->
                    waiter.transaction.branch("a").activity().slowStatement().isPresent());
            waiter.transaction.cancel(SqlState.QUERY_CANCELED.error("enough"));
            assertThat(waiting.join()).isEqualTo("57014");
            waiter.rollback();

            // The holder's connection is still out of the pool.
            Client later = Client.begin(sites).add("a", 3, 0);
            holder.commit();
            for (int run = 0; run < 300; run++) {
                later.add("a", 2, 1);
            }
            later.commit();
        }
        assertThat(bank.number("a", "select balance from account where id = 2")).isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void aWaitEndsAtTheLockTimeout(String engine) {
        Bank bank = Bank.on(engine, directory);
        bank.lockTimeout = Duration.ofMillis(50);
        try (Sites sites = bank.open()) {
            Client.begin(sites).add("a", 1, 1);
            assertThat(Client.outcome(() -> Client.begin(sites).add("a", 1, 1))).isEqualTo("55P03");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void aBatchThatWaitsChangesEachRowOnce(String engine) {
        Bank bank = Bank.on(engine, directory);
        try (Sites sites = bank.open()) {
            Client holder = Client.begin(sites).add("a", 2, 1);
            Client client = Client.begin(sites);
            TransactionBranch branch = client.transaction.branch("a");
            CompletableFuture<String> batch = Eventually.outcome(() -> assertThat(branch.prepare(
                                    "update account set balance = balance + 1 where id = ?", StatementIntent.WRITE)
                            .batch(3, (statement, row) -> statement.setInt(1, row + 1)))
                    .containsExactly(1, 1, 1));
            Eventually.holds(() -> branch.activity().slowStatement().isPresent());
            holder.commit();
            assertThat(batch.join()).isEqualTo("ok");
            client.commit();
        }
        assertThat(bank.number("a", "select sum(balance) from account")).isEqualTo(304);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void locksConflictAsTheirModesSay(String engine) {
        Bank bank = Bank.on(engine, directory);
        bank.lockTimeout = Duration.ofMillis(50);
        try (Sites sites = bank.open();
                Sites otherProcess = bank.open()) {
            Client holder = Client.begin(sites)
                    .lock("a", LockMode.SHARED, "s")
                    .lock("a", LockMode.EXCLUSIVE, "x")
                    .lock("a", LockMode.CLAIM, "c", "d")
                    .lock("a", LockMode.CLAIM, "c");
            BiFunction<LockMode, String, String> attempt = (mode, key) -> Client.outcome(
                    () -> Client.begin(otherProcess).lock("a", mode, key).commit());
            assertThat(attempt.apply(LockMode.SHARED, "s")).isEqualTo("ok");
            assertThat(attempt.apply(LockMode.EXCLUSIVE, "s")).isEqualTo("55P03");
            assertThat(attempt.apply(LockMode.SHARED, "x")).isEqualTo("55P03");
            assertThat(attempt.apply(LockMode.CLAIM, "d")).isEqualTo("55P03");
            assertThat(attempt.apply(LockMode.CLAIM, "e")).isEqualTo("ok");
            holder.commit();
            assertThat(attempt.apply(LockMode.EXCLUSIVE, "s")).isEqualTo("ok");
            assertThat(attempt.apply(LockMode.CLAIM, "d")).isEqualTo("ok");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hp"})
    void aLockOutlastsThePrepare(String engines) {
        Bank bank = Bank.on(engines, directory);
        bank.lockTimeout = Duration.ofMillis(50);
        List<String> attempts = new ArrayList<>();
        try (Sites sites = bank.open()) {
            bank.listener = (step, site) -> {
                if (step == CommitStep.DECIDED) {
                    attempts.add(Client.outcome(() -> Client.begin(sites).lock("a", LockMode.CLAIM, "key")));
                }
            };
            Client.begin(sites).lock("a", LockMode.CLAIM, "key").add("b", 1, 1).commit();
        }
        assertThat(attempts).containsExactly("55P03");
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "h"})
    void aTransactionMayClaimMoreKeysThanPostgresHasLocks(String engine) {
        try (Sites sites = Bank.on(engine, directory).open()) {
            String[] keys =
                    IntStream.range(0, 25_000).mapToObj(Integer::toString).toArray(String[]::new);
            assertThat(Client.outcome(() ->
                            Client.begin(sites).lock("a", LockMode.CLAIM, keys).commit()))
                    .isEqualTo("ok");
        }
    }
}

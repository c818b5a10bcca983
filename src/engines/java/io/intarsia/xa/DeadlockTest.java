package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.error.SqlError;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.transaction.Sites;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycles that no single site can see. Each transaction has a federation of its own, as in separate processes. */
class DeadlockTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"pp", "hh", "pe", "php"})
    void exactlyOneTransactionOfACycleIsAborted(String engines) {
        Bank bank = Bank.on(engines, directory);
        assertOneVictim(bank, (client, site) -> client.add(site, 1, 1));
        assertThat(bank.balances().stream().mapToLong(Long::longValue).sum()).isEqualTo(102L * engines.length() - 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ph", "hh"})
    void keyLocksAreSeenToo(String engines) {
        assertOneVictim(Bank.on(engines, directory), (client, site) -> client.lock(site, LockMode.CLAIM, "key"));
    }

    /** H2 then makes a waiter spin, deaf to timeouts and cancellation. */
    @ParameterizedTest
    @ValueSource(strings = {"hh", "ee"})
    void soAreWaitsForATransactionThatHasRolledBackToASavepoint(String engines) {
        assertOneVictim(Bank.on(engines, directory), (client, site) -> {
            int savepoint = client.transaction.savepoint();
            client.balance(site, 1);
            client.transaction.rollbackTo(savepoint);
            client.transaction.release(savepoint);
            client.add(site, 1, 1);
        });
    }

    /** H2 does not say for whom such an insert waits. */
    @Test
    void soAreWaitsForAnUncommittedTwinInAUniqueIndex() {
        Bank bank = Bank.on("hh", directory);
        bank.urls.keySet().forEach(site -> bank.direct(site, "create table card (code varchar(9) primary key)"));
        assertOneVictim(bank, (client, site) -> client.write(site, "insert into card values ('twin')"));
    }

    /** Each transaction takes a lock at its own site and then wants the one at the next. */
    private static void assertOneVictim(Bank bank, BiConsumer<Client, String> lock) {
        List<String> names = List.copyOf(bank.urls.keySet());
        List<Sites> processes = names.stream().map(name -> bank.open()).toList();
        try {
            List<Client> clients = processes.stream().map(Client::begin).toList();
            IntStream.range(0, names.size()).forEach(index -> lock.accept(clients.get(index), names.get(index)));
            Queue<String> messages = new ConcurrentLinkedQueue<>();
            List<CompletableFuture<String>> ends = IntStream.range(0, names.size())
                    .mapToObj(index -> Eventually.outcome(() -> {
                        try {
                            lock.accept(clients.get(index), names.get((index + 1) % names.size()));
                        } catch (SqlError failure) {
                            messages.add(failure.getMessage());
                            throw failure;
                        }
                        clients.get(index).commit();
                    }))
                    .toList();
            assertThat(ends.stream().map(CompletableFuture::join).filter(end -> !end.equals("ok")))
                    .as("%s", messages)
                    .containsExactly("40P01");
            names.forEach(site -> assertThat(messages.peek()).contains("at site " + site));
        } finally {
            processes.forEach(Sites::close);
        }
    }

    @Test
    void aLongWaitWithoutACycleIsLeftAlone() {
        Bank bank = Bank.on("ph", directory);
        try (Sites sites = bank.open()) {
            Client holder = Client.begin(sites).transfer();
            List<CompletableFuture<String>> waiters = List.of(
                    Eventually.outcome(() ->
                            Client.begin(sites).add("a", 2, 1).add("b", 1, 1).commit()),
                    Eventually.outcome(() ->
                            Client.begin(sites).add("b", 2, 1).add("a", 1, 1).commit()));
            // Longer than H2's own lock timeout.
            Eventually.pause(Duration.ofMillis(2300));
            holder.commit();
            waiters.forEach(waiter -> assertThat(waiter.join()).isEqualTo("ok"));
        }
        assertThat(bank.balances()).containsExactly(91L, 111L);
    }

    @Test
    void aDeadlockWithinAnH2SiteHasPostgresState() {
        try (Sites sites = Bank.on("h", directory).open()) {
            Client first = Client.begin(sites).add("a", 1, 1);
            Client second = Client.begin(sites).add("a", 2, 1);
            CompletableFuture<String> one =
                    Eventually.outcome(() -> first.add("a", 2, 1).commit());
            CompletableFuture<String> other =
                    Eventually.outcome(() -> second.add("a", 1, 1).commit());
            assertThat(List.of(one.join(), other.join())).containsExactlyInAnyOrder("ok", "40P01");
        }
    }
}

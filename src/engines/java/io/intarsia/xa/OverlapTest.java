package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.postgresql.connection.OverlappingSocketFactory;
import io.intarsia.xa.connection.OverlappedRequests;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Asking several sites at once from one thread. */
class OverlapTest {
    @TempDir
    Path directory;

    @Test
    void theNextSiteIsAskedWhileTheFirstHasNotAnswered() {
        String database = Bank.on("p", directory).urls.get("a");
        Bank bank = new Bank(directory, List.of(database, database));
        bank.lockTimeout = Duration.ofSeconds(10);
        Map<String, String> queries =
                Map.of("a", "select count(pg_advisory_xact_lock(7))", "b", "select pg_advisory_unlock(7)::int");
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites);
            client.ask("b", "select count(pg_advisory_lock(7))");
            List<String> answers = new ArrayList<>();

            forAll(List.of("a", "b"), site -> answers.add(site + client.ask(site, queries.get(site))));

            assertThat(answers).containsExactly("b1", "a1");
            client.rollback();
        }
    }

    @Test
    void aRefusalFurtherOnDoesNotDisturbTheFirstAnswer() {
        try (Sites sites = Bank.on("ppp", directory).open()) {
            Client client = Client.begin(sites);
            List<Long> answers = new ArrayList<>();

            String outcome = Client.outcome(() -> forAll(
                    List.of("a", "b", "c"),
                    site -> answers.add(client.ask(site, site.equals("b") ? "select 1 / 0" : "select 5"))));

            assertThat(outcome).isEqualTo("22012");
            assertThat(answers).containsExactly(5L, 5L);
            client.rollback();
        }
    }

    private static void forAll(List<String> sites, Consumer<String> work) {
        OverlappedRequests.runAll(
                sites.stream().<Runnable>map(site -> () -> work.accept(site)).toList());
    }

    /** The first site's gate, prepare and commit are a request and an answer each. */
    @ParameterizedTest
    @CsvSource({"1, 40000", "2, 40000", "3, 40000", "4, 40000", "5, ok", "6, ok"})
    void aLostMessageOfTheFirstSiteLeavesTheCommitWhole(int message, String outcome) throws IOException {
        Bank direct = Bank.on("pp", directory);
        int port = URI.create(direct.urls.get("a").substring("jdbc:".length())).getPort();
        try (LossyProxy proxy = new LossyProxy(port)) {
            Bank bank = new Bank(
                    direct.log,
                    List.of(direct.urls.get("a").replace(":" + port, ":" + proxy.port()), direct.urls.get("b")));
            bank.commitTimeout = Duration.ofSeconds(1);
            try (Sites sites = bank.open()) {
                Client client = Client.begin(sites).transfer();
                proxy.lose(message);

                assertThat(Client.outcome(client::commit)).isEqualTo(outcome);

                assertThat(proxy.stopLosing()).isTrue();
                direct.awaitSettled();
            }
        }
        assertThat(direct.balances()).isEqualTo(outcome.equals("ok") ? List.of(90L, 110L) : List.of(100L, 100L));
    }

    @Test
    void theLastSitesKeptPlanOutlastsAChangeOfSchemaAndCostsOneCommitIfItIsDeallocated() {
        Bank bank = Bank.on("pp", directory);
        bank.poolSize = 1;
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
            sites.site("b").forgetStatements();
            Client.begin(sites).transfer().commit();

            Client spoilt = Client.begin(sites).transfer().write("b", "do 'begin execute ''deallocate all''; end'");
            assertThat(Client.outcome(spoilt::commit)).isEqualTo("40000");

            Eventually.holds(
                    () -> Client.outcome(() -> Client.begin(sites).transfer().commit())
                            .equals("ok"));
        }
        assertThat(bank.balances()).containsExactly(70L, 130L);
    }

    @Test
    void aSiteWhoseUrlNamesASocketFactoryIsLeftToThreads() {
        Bank bank = Bank.on("pp", directory);
        bank.urls.computeIfPresent(
                "a", (site, url) -> url + "?socketFactory=" + OverlappingSocketFactory.class.getName());
        try (Sites sites = bank.open()) {
            assertThat(sites.all()).extracting(Site::overlaps).containsExactly(false, true);
            Client.begin(sites).transfer().commit();
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
    }
}

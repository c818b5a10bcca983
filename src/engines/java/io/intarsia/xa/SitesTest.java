package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.arjuna.common.arjPropertyManager;
import com.atomikos.icatch.config.Configuration;
import io.intarsia.config.TransactionSettings;
import io.intarsia.testing.Servers;
import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.pool.ConnectionLease;
import io.intarsia.xa.pool.PoolPurpose;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pools, credentials, and living in an application's JVM. */
class SitesTest {
    @TempDir
    Path directory;

    @Test
    void poolsOfOneTakenInOppositeOrderDoNotWaitForEver() {
        Bank bank = Bank.on("ph", directory);
        bank.poolSize = 1;
        bank.siteTimeout = Duration.ofSeconds(2);
        try (Sites sites = bank.open()) {
            Client first = Client.begin(sites).add("a", 1, 1);
            Client second = Client.begin(sites).add("b", 2, 1);
            assertThat(sites.site("a").<Boolean>aside(connection -> connection.isValid(5)))
                    .isTrue();
            CompletableFuture<String> one =
                    Eventually.outcome(() -> first.add("b", 1, 1).commit());
            CompletableFuture<String> other =
                    Eventually.outcome(() -> second.add("a", 2, 1).commit());
            assertThat(List.of(one.join(), other.join())).contains("53300").isSubsetOf("53300", "ok");
        }
    }

    @Test
    void aWrongPasswordIsRefusedWhileTheRightOneIsInUse() {
        Bank bank = Bank.on("h", directory);
        try (Sites right = bank.open()) {
            Client.autoCommit(right).add("a", 1, 1).commit();
            bank.credentials = new Credentials(Optional.of(Servers.USER), Optional.of("guess"));
            try (Sites wrong = bank.open()) {
                assertThat(Client.outcome(() -> Client.begin(wrong).balance("a", 1)))
                        .isEqualTo("28P01");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:h2:relative;PASSWORD=hush-hush",
                "jdbc:h2:mem:;hush-hush",
                "jdbc:postgresql://127.0.0.1:port/db?password=hush-hush"
            })
    void anErrorDoesNotRepeatTheUrl(String url) {
        Bank bank = new Bank(directory, List.of(url));
        bank.credentials = Credentials.NONE;
        try (Sites sites = bank.open()) {
            assertThatThrownBy(() -> Client.begin(sites).balance("a", 1))
                    .hasMessageContaining("site a")
                    .hasMessageNotContaining("hush")
                    .hasNoCause();
        }
    }

    @Test
    void aDatabaseInMemoryOutlivesThePoolsConnections() {
        try (Sites sites = new Bank(directory, List.of("jdbc:h2:mem:outlives")).open()) {
            Site site = sites.site("a");
            site.aside(connection ->
                    connection.createStatement().execute("create table account as select 100 balance, 1 id"));

            site.endpoint().renewConnections();
            // HikariCP closes them in the background.
            Eventually.pause(Duration.ofMillis(200));

            assertThat(Client.begin(sites).balance("a", 1)).isEqualTo(100);
        }
    }

    @Test
    void processesSeeEachOtherWhateverTheUrlCallsThem() {
        Bank bank = Bank.on("p", directory);
        bank.urls.replaceAll((site, url) -> url + "?ApplicationName=mine");
        try (Sites one = bank.open();
                Sites other = bank.open()) {
            Client.begin(other).balance("a", 1);

            assertThat(one.site("a").otherSessions()).isPositive();
        }
    }

    @Test
    void aSiteWhoseUrlSaysReadOnlyIsNotWritten() {
        Bank bank = Bank.on("p", directory);
        bank.urls.replaceAll((site, url) -> url + "?readOnly=true");
        try (Sites sites = bank.open()) {
            assertThat(Client.autoCommit(sites).balance("a", 1)).isEqualTo(100);
            assertThat(Client.outcome(() -> Client.autoCommit(sites).add("a", 1, 1)))
                    .isEqualTo("25006");
            assertThat(Client.outcome(() -> Client.begin(sites).add("a", 1, 1))).isEqualTo("25006");
        }
    }

    @Test
    void aBranchThatOnlyReadIsReplacedWhenItsConnectionBreaks() {
        Bank bank = Bank.on("pp", directory);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites).add("a", 1, 1);
            client.balance("b", 1);
            bank.direct(
                    "b",
                    "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and application_name = 'Intarsia bank'");
            assertThat(Client.outcome(() -> client.ask("b", "select 1"))).isEqualTo("08006");
            assertThat(client.ask("b", "select 1")).isOne();
            client.commit();
        }
        assertThat(bank.balances()).containsExactly(101L, 100L);
    }

    @Test
    void theLimitOnAnswersOutlastsThePoolsCheckOfAnIdleConnection() throws InterruptedException {
        Bank bank = Bank.on("p", directory);
        try (Sites sites = bank.open()) {
            SiteEndpoint site = sites.site("a").endpoint();
            Supplier<Integer> limit =
                    () -> site.control(link -> link.connection().getNetworkTimeout());
            assertThat(limit.get()).isEqualTo(bank.siteTimeout.toMillis());
            // HikariCP checks a connection that has been idle for half a second.
            Thread.sleep(600);
            assertThat(limit.get()).isEqualTo(bank.siteTimeout.toMillis());
        }
    }

    @Test
    void aPostgresConnectionGetsItsNameBackAfterASessionsOwn() {
        try (Sites sites = Bank.on("p", directory).open()) {
            List<String> names = sites.site("a").endpoint().control(link -> {
                link.apply(Map.of("application_name", "reports"));
                link.apply(Map.of());
                return link.query("show application_name", row -> row.getString(1));
            });
            assertThat(names).containsExactly("Intarsia bank");
        }
    }

    @Test
    void anOperatorSeesWhoIsAttached() {
        Bank bank = Bank.on("ph", directory);
        try (TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            try (Sites sites = bank.open()) {
                Client.begin(sites).transfer().commit();
                assertThat(operator.attached()).containsOnlyKeys("a", "b");
            }
            Eventually.holds(() -> operator.attached().isEmpty());
        }
    }

    @Test
    void aConnectionThatNoSessionRenamesIsKeptToShowThat() {
        Bank bank = Bank.on("p", directory);
        try (Sites sites = bank.open();
                TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            int first;
            try (ConnectionLease aside = sites.site("a").endpoint().borrow(PoolPurpose.ASIDE)) {
                first = aside.link().session();
                aside.retire();
            }
            Eventually.holds(() -> bank.number("a", "select count(*) from pg_stat_activity where pid = " + first) == 0
                    && operator.attached().containsKey("a"));
        }
    }

    @Test
    void theTablesCanBeCreatedByHandButNotByALaterRelease() {
        Bank bank = Bank.on("ph", directory);
        bank.layout()
                .sites()
                .forEach((name, site) -> bank.direct(
                        name, TransactionAdministration.definitions(site, true).toArray(String[]::new)));
        bank.direct("a", "comment on table intarsia_locks is 'Intarsia format 2'");
        try (Sites sites = bank.open()) {
            Client.begin(sites, Isolation.SERIALIZABLE).transfer().commit();
            assertThatThrownBy(() -> Client.begin(sites).lock("a", LockMode.CLAIM, "key"))
                    .hasMessageContaining("upgrade the driver");
        }
    }

    @ParameterizedTest
    @EnumSource(TransactionSettings.Manager.class)
    void theManagersLeaveTheApplicationsCopiesAloneAndAllThreadsEnd(TransactionSettings.Manager manager) {
        Bank bank = Bank.on("ph", directory);
        bank.manager = manager;
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Supplier<Stream<Thread>> ours = () -> Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread)
                        && thread.getName().matches("(?i)(intarsia|atomikos|transaction|periodic).*"));
        try (Sites sites = bank.open()) {
            Client.begin(sites).transfer().commit();
            assertThat(ours.get()).isNotEmpty().allMatch(Thread::isDaemon);
            assertThat(Configuration.getTransactionService()).isNull();
            assertThat(arjPropertyManager.getCoordinatorEnvironmentBean().isTransactionStatusManagerEnable())
                    .as("Narayana's default")
                    .isTrue();
        }
        Eventually.holds(() -> ours.get().findAny().isEmpty());
    }
}

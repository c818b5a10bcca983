package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.config.TransactionSettings;
import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Transfers between two servers while processes are killed and messages lost. After each fault nothing
 * is torn, lost or in doubt, and the commit has told the truth. Site b is the one that suffers.
 */
class FaultTest {
    private static final Map<ServerKind, MortalServer> SERVERS = new EnumMap<>(ServerKind.class);
    /** A second PostgreSQL, since one thread asks both of those. */
    private static MortalServer partner;

    private static final List<TransactionSettings.Manager> MANAGERS = List.of(TransactionSettings.Manager.values());
    private static final List<ServerKind> ENGINES = List.of(ServerKind.values());
    private static final List<Point> POINTS = List.of(Point.values());

    @TempDir
    static Path servers;

    @TempDir
    Path log;

    @BeforeAll
    static void startServers() throws IOException {
        for (ServerKind engine : ENGINES) {
            SERVERS.put(engine, new MortalServer(engine, servers.resolve(engine.name())));
        }
        partner = new MortalServer(ServerKind.POSTGRESQL, servers.resolve("partner"));
        new Bank(
                        servers,
                        Stream.concat(SERVERS.values().stream(), Stream.of(partner))
                                .map(MortalServer::url)
                                .toList())
                .filled();
    }

    @AfterAll
    static void stopServers() throws IOException {
        for (MortalServer server : SERVERS.values()) {
            server.close();
        }
        partner.close();
    }

    /** Each point with each manager and with each engine at b. */
    static Stream<Arguments> points() {
        return IntStream.range(0, 2 * POINTS.size())
                .mapToObj(index -> Arguments.of(
                        POINTS.get(index / 2), ENGINES.get(index % 2), MANAGERS.get((index + index / 2) % 2)));
    }

    @ParameterizedTest
    @MethodSource("points")
    void theApplicationIsKilled(Point point, ServerKind engine, TransactionSettings.Manager manager)
            throws IOException {
        killApplication(bank(engine, manager), point);
    }

    @ParameterizedTest
    @MethodSource("points")
    void aSiteIsKilled(Point point, ServerKind engine, TransactionSettings.Manager manager) throws IOException {
        Bank bank = bank(engine, manager);
        boolean voted = point != Point.NONE_PREPARED && point != Point.ONE_PREPARED;
        assertThat(killSite(bank, SERVERS.get(engine), point)).isEqualTo(voted ? "ok" : "40000");
    }

    @ParameterizedTest
    @CsvSource({
        "POSTGRESQL,PREPARING,ATOMIKOS",
        "POSTGRESQL,COMMITTING,NARAYANA",
        "H2,PREPARING,NARAYANA",
        "H2,COMMITTING,ATOMIKOS"
    })
    void eachMessageOfAPhaseIsLost(ServerKind engine, CommitStep phase, TransactionSettings.Manager manager) {
        Bank bank = bank(engine, manager);
        int message = 1;
        while (loseMessage(bank, SERVERS.get(engine), phase, message)) {
            message++;
        }
        assertThat(message).as("a request and an answer at least").isGreaterThan(2);
    }

    @ParameterizedTest
    @EnumSource(ServerKind.class)
    void aLoneWriterWhoseAnswerIsLostDoesNotKnow(ServerKind engine) {
        Bank bank = bank(engine, MANAGERS.get(0));
        bank.commitTimeout = Duration.ofMillis(300);
        try (Sites sites = bank.open()) {
            Client client = Client.begin(sites).add("b", 2, 1);
            SERVERS.get(engine).proxy.lose(2);
            assertThat(Client.outcome(client::commit)).isEqualTo("08007");
        }
    }

    @Test
    void h2KeepsOnePhaseAndAutoCommitsThroughAKill() throws IOException {
        Bank bank = bank(ServerKind.H2, MANAGERS.get(0));
        try (Sites sites = bank.open()) {
            for (Client client : List.of(Client.begin(sites), Client.autoCommit(sites))) {
                long before = bank.balances().get(1);
                client.add("b", 1, 1).commit();
                SERVERS.get(ServerKind.H2).kill();
                SERVERS.get(ServerKind.H2).start();
                assertThat(bank.balances().get(1)).isEqualTo(before + 1);
                sites.site("b").endpoint().renewConnections();
            }
        }
    }

    @Test
    void aSiteThatIsDownAtOpeningIsSettledWhenItReturns() throws IOException {
        Bank bank = bank(ServerKind.H2, MANAGERS.get(0));
        Application.crash(bank, Point.DECIDED);
        SERVERS.get(ServerKind.H2).kill();
        try (Sites sites = bank.open()) {
            assertThat(Client.begin(sites, Isolation.REPEATABLE_READ).balance("a", 1))
                    .isEqualTo(90);
            assertThatThrownBy(() -> Client.begin(sites).add("b", 1, 1))
                    .hasFieldOrPropertyWithValue("code", "08001")
                    .hasMessageContaining("site b");
            assertThat(sites.site("b").isUp()).isFalse();
            SERVERS.get(ServerKind.H2).start();
            Eventually.holds(sites.site("b")::isUp);
            assertSettled(bank, true);
        }
    }

    /** The log lists the name as committed, and is not settled, because the other site is down. */
    @Test
    void anOpenTransactionThatH2TakesForAFinishedBranchIsNotCommitted() throws IOException {
        Bank bank = bank(ServerKind.H2, MANAGERS.get(0));
        MortalServer server = SERVERS.get(ServerKind.H2);
        Application.crash(bank, Point.DECIDED);
        SERVERS.get(ServerKind.POSTGRESQL).kill();
        server.kill();
        server.start();
        try (Sites sites = bank.open()) {
            Eventually.holds(() -> bank.inDoubt("b") == 0);
            Client.begin(sites).add("b", 1, 1000);
            bank.direct("b", "checkpoint sync");
            server.kill();
        } finally {
            SERVERS.get(ServerKind.POSTGRESQL).start();
        }
        server.start();
        boolean hasStaleName = bank.inDoubt("b") == 1;

        try (Sites sites = bank.open()) {
            assertSettled(bank, true);
            assertUsable(sites);
        }
        // H2 gives the name to whichever transaction has its slot, which a background query may take first.
        Assumptions.assumeTrue(hasStaleName, "the open transaction got another slot");
    }

    @Test
    void aPostgresWithoutPreparedTransactionsIsReportedAndCanBeRead() throws IOException {
        Bank bank = bank(ServerKind.POSTGRESQL, MANAGERS.get(0));
        MortalServer server = SERVERS.get(ServerKind.POSTGRESQL);
        bank.direct("b", "checkpoint");
        server.kill();
        server.startPostgres(0);
        try (Sites sites = bank.open();
                TransactionAdministration administration =
                        TransactionAdministration.open(bank.layout(), bank.credentials)) {
            assertThatThrownBy(Client.begin(sites).transfer()::commit)
                    .hasMessageContainingAll("site b", "max_prepared_transactions");
            assertThat(bank.steps).isEmpty();
            assertThat(Client.begin(sites).sum("select balance from account where id = 1", "a", "b"))
                    .isEqualTo(200);
            assertThat(administration.findings("b")).hasSize(2).anyMatch(finding -> finding.startsWith("fsync is off"));
            assertThat(administration.findings("a")).isEmpty();
        } finally {
            server.kill();
            server.start();
        }
    }

    /** Repeats the faults at random: {@code -Dsoak=500}, and {@code -Dseed=N} for another sequence. */
    @Test
    @EnabledIfSystemProperty(named = "soak", matches = "\\d+")
    void soak() throws IOException {
        Random random = new Random(Long.getLong("seed", 1));
        int faults = 0;
        while (faults < Integer.getInteger("soak")) {
            ServerKind engine = ENGINES.get(random.nextInt(2));
            TransactionSettings.Manager manager = MANAGERS.get(random.nextInt(2));
            boolean twins = engine == ServerKind.POSTGRESQL && random.nextBoolean();
            Bank bank = twins ? bank(partner, engine, manager) : bank(engine, manager);
            bank.logSite = Optional.of(random.nextBoolean() ? "a" : "b").filter(site -> random.nextInt(3) == 0);
            Point point = POINTS.get(random.nextInt(POINTS.size()));
            CommitStep phase = random.nextBoolean() ? CommitStep.PREPARING : CommitStep.COMMITTING;
            int message = 1 + random.nextInt(engine == ServerKind.H2 ? 12 : 4);
            int kind = random.nextInt(3);
            System.out.printf(
                    "fault %d: kind %d, %s at b, twins %b, %s, log site %s, %s, message %d of %s%n",
                    faults + 1, kind, engine, twins, bank.manager, bank.logSite, point, message, phase);
            if (kind == 0) {
                killApplication(bank, point);
            } else if (kind == 1) {
                killSite(bank, SERVERS.get(engine), point);
            } else if (!loseMessage(bank, SERVERS.get(engine), phase, message)) {
                continue;
            }
            faults++;
        }
    }

    private Bank bank(ServerKind atB, TransactionSettings.Manager manager) {
        return bank(SERVERS.get(atB == ServerKind.H2 ? ServerKind.POSTGRESQL : ServerKind.H2), atB, manager);
    }

    private Bank bank(MortalServer atA, ServerKind atB, TransactionSettings.Manager manager) {
        Bank bank = new Bank(log, List.of(atA.url(), SERVERS.get(atB).url()));
        bank.manager = manager;
        reset(bank);
        return bank;
    }

    private static void reset(Bank bank) {
        bank.urls.forEach((site, url) -> bank.direct(
                site, "update account set balance = 100", url.startsWith("jdbc:h2:") ? "checkpoint sync" : "select 1"));
    }

    private static void killApplication(Bank bank, Point point) throws IOException {
        Application.crash(bank, point);
        try (Sites sites = bank.open()) {
            assertSettled(bank, point.isDecided());
            assertUsable(sites);
        }
    }

    private static String killSite(Bank bank, MortalServer server, Point point) throws IOException {
        bank.listener = point.then(bank, server::kill);
        try (Sites sites = bank.open()) {
            String outcome = Client.outcome(Client.begin(sites).transfer()::commit);
            bank.listener = (step, site) -> {};
            server.start();
            assertTruthful(bank, outcome);
            assertUsable(sites);
            return outcome;
        }
    }

    /** False if the phase has fewer messages. */
    private static boolean loseMessage(Bank bank, MortalServer server, CommitStep phase, int message) {
        reset(bank);
        bank.steps.clear();
        bank.commitTimeout = Duration.ofMillis(400);
        AtomicBoolean lost = new AtomicBoolean();
        bank.listener = (step, site) -> {
            if (site.equals("b") && step == phase) {
                server.proxy.lose(message);
            } else if (site.equals("b") && step == CommitStep.PREPARED) {
                lost.compareAndSet(false, server.proxy.stopLosing());
            }
        };
        server.proxy.lose(0);
        try (Sites sites = bank.open()) {
            String outcome = Client.outcome(Client.begin(sites).transfer()::commit);
            lost.compareAndSet(false, server.proxy.stopLosing());
            assertTruthful(bank, outcome);
            assertThat(outcome).isIn(bank.steps.contains("DECIDED") ? List.of("ok") : List.of("40000", "08007"));
        }
        return lost.get();
    }

    private static void assertTruthful(Bank bank, String outcome) {
        // Only a log at a site can be out of reach once it has been written to.
        assertThat(outcome).isIn(bank.logSite.isPresent() ? List.of("ok", "40000", "08007") : List.of("ok", "40000"));
        bank.awaitSettled();
        assertSettled(bank, outcome.equals("08007") ? bank.balances().get(0) == 90 : outcome.equals("ok"));
    }

    private static void assertSettled(Bank bank, boolean committed) {
        bank.awaitSettled();
        assertThat(bank.balances()).isEqualTo(committed ? List.of(90L, 110L) : List.of(100L, 100L));
    }

    /** A pooled connection may still be one that the fault has broken, which costs its first user an error. */
    private static void assertUsable(Sites sites) {
        Eventually.holds(() ->
                Client.outcome(() -> Client.begin(sites).transfer().commit()).equals("ok"));
    }
}

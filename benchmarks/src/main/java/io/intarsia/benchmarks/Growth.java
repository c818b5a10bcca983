package io.intarsia.benchmarks;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How time grows with the number of sites and fragments, on loopback and with 20 ms added to each round trip. */
final class Growth {
    private static final Duration DELAY = Duration.ofMillis(20);
    private static final Duration LENGTH = Duration.ofSeconds(1);
    private static final int FRAGMENTS = 1000;

    private Growth() {}

    static void run() throws IOException, SQLException {
        try (Cluster cluster = new Cluster();
                DelayingProxy proxy = new DelayingProxy(cluster.port())) {
            Sharding all = Accounts.over(cluster, 100);
            System.out.printf(
                    "%5s %12s %12s %12s | round trips of 20 ms: %8s %24s %8s%n",
                    "sites",
                    "fan-out, us",
                    "by key, us",
                    "by hand, us",
                    "fan-out",
                    "without consistent reads",
                    "commit");
            for (int count : List.of(3, 30, 100)) {
                List<String> near = all.sites().subList(0, count);
                List<String> far = near.stream()
                        .map(url -> url.replace(":" + cluster.port(), ":" + proxy.port()))
                        .toList();
                try (Connection direct =
                        Servers.connect(new Sharding(cluster, near, all.ranges(), List.of()).intarsia(""))) {
                    System.out.printf(Locale.ROOT, "%5d %12.0f", count, warm(() -> fanOut(direct)));
                    compareReads(new Teller.Federated(direct), near);
                }
                Federations.closeIdle();
                delayed(new Sharding(cluster, far, all.ranges(), List.of()), proxy);
            }
            manyFragments(cluster, all.sites().subList(0, 3));
        }
    }

    /** By hand, too, a read slows down when it wakes another server process each time. */
    private static void compareReads(Teller federated, List<String> sites) throws SQLException {
        try (Teller byHand = Teller.ByHand.at(sites)) {
            for (Teller teller : List.of(federated, byHand)) {
                System.out.printf(
                        Locale.ROOT, " %12.0f", warm(() -> readByKey(teller, sites.size() * Accounts.PER_SITE)));
            }
        }
        System.out.print(" |");
    }

    private static void delayed(Sharding far, DelayingProxy proxy) throws IOException, SQLException {
        // The delay is there from the start, since the driver adapts to the latency that it measures.
        proxy.setDelay(DELAY);
        double roundTrip = DELAY.toNanos() / 1e3;
        try (Connection loose = Servers.connect(far.intarsia("consistent-reads: false"));
                Connection consistent = Servers.connect(far.intarsia(""));
                Statement statement = consistent.createStatement()) {
            System.out.printf(
                    Locale.ROOT,
                    " %30.1f %24.1f",
                    warm(() -> fanOut(consistent)) / roundTrip,
                    warm(() -> fanOut(loose)) / roundTrip);
            consistent.setAutoCommit(false);
            Latencies commits = new Latencies();
            for (int round = 0; round < 5; round++) {
                statement.executeUpdate("update account set balance = balance + 1 where id in ("
                        + IntStream.range(0, far.sites().size())
                                .mapToObj(site -> String.valueOf(site * Accounts.PER_SITE))
                                .collect(Collectors.joining(", "))
                        + ")");
                commits.measure(consistent::commit, Duration.ZERO);
            }
            System.out.printf(Locale.ROOT, " %8.1f%n", commits.median() / roundTrip);
        }
        Federations.closeIdle();
    }

    private static void manyFragments(Cluster cluster, List<String> sites) throws IOException, SQLException {
        StringBuilder file = new StringBuilder("version: 1\nname: many\nsites:\n");
        sites.forEach(url -> file.append("  s%d: {url: \"%s\"}\n".formatted(sites.indexOf(url), url)));
        file.append("tables:\n  account:\n    fragments:\n");
        IntStream.range(0, FRAGMENTS)
                .forEach(part -> file.append("      part%d: {where: \"id >= %d and id < %d\", at: s%d}\n"
                        .formatted(part, 10 * part, 10 * part + 10, part % sites.size())));
        for (String site : sites) {
            Servers.execute(site, "drop table account");
        }
        try (Connection connection = Servers.connect("jdbc:intarsia:" + cluster.newFile(file.toString()));
                Statement statement = connection.createStatement()) {
            statement.execute("create table account (id integer primary key, balance bigint, holder text)");
            statement.execute("insert into account select n, 100, 'holder' from generate_series(0, "
                    + (10 * FRAGMENTS - 1) + ") n");
            statement.execute("analyze");
            System.out.printf(
                    Locale.ROOT,
                    "%d fragments on %d sites: by key %.0f us, fan-out %.0f us%n",
                    FRAGMENTS,
                    sites.size(),
                    warm(() -> readByKey(new Teller.Federated(connection), 10 * FRAGMENTS)),
                    warm(() -> fanOut(connection)));
        }
    }

    private static void readByKey(Teller teller, int accounts) throws SQLException {
        int account = ThreadLocalRandom.current().nextInt(accounts);
        Accounts.byKey(teller.connectionFor(account), Accounts.READ + "?", account);
    }

    private static void fanOut(Connection connection) throws SQLException {
        Accounts.query(connection, Accounts.TOP_TEN, 10);
    }

    /** The median in microseconds, after twice as long a warm-up. */
    private static double warm(Latencies.Operation operation) throws SQLException {
        operation.run();
        new Latencies().measure(operation, LENGTH.multipliedBy(2));
        return new Latencies().measure(operation, LENGTH).median();
    }
}

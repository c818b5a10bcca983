package io.intarsia.benchmarks;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** The latency of short statements on three sites, beside JDBC routed by hand and the peers, at several numbers of threads. */
final class ShortStatements {
    private static final int SITES = 3;
    private static final int ROUNDS = 9;
    private static final Duration ROUND = Duration.ofMillis(Long.getLong("round", 100));
    private static final Duration WARM_UP = ROUND.multipliedBy(30);
    private static final int MOST_WARM_UPS = 6;
    private static final String BY_HAND = "by hand";
    private static final AtomicLong RECEIPTS = new AtomicLong();

    private enum Workload {
        READ,
        LITERAL_READ,
        WRITE,
        TOP_TEN,
        TRANSFER,
        /** Six reads, a top ten, and three transfers that each write two receipts, whose key is checked at every site. */
        BANK_MIX;

        /** postgres_fdw works at REPEATABLE READ, so it refuses the later of two writes to one account. */
        void runUntilDone(Teller teller) throws SQLException {
            try {
                run(teller);
            } catch (SQLException failure) {
                if (!"40001".equals(failure.getSQLState())) {
                    throw failure;
                }
                runUntilDone(teller);
            }
        }

        void run(Teller teller) throws SQLException {
            int account = ThreadLocalRandom.current().nextInt(SITES * Accounts.PER_SITE);
            switch (this) {
                case READ -> Accounts.byKey(teller.connectionFor(account), Accounts.READ + "?", account);
                case LITERAL_READ -> Accounts.query(teller.connectionFor(account), Accounts.READ + account, 1);
                case WRITE -> Accounts.byKey(teller.connectionFor(account), Accounts.CREDIT, account);
                case TOP_TEN -> teller.topTen();
                case TRANSFER ->
                    teller.transaction(
                            pair(account), (connection, each) -> Accounts.byKey(connection, Accounts.CREDIT, each));
                case BANK_MIX -> mix(teller);
            }
        }

        private static void mix(Teller teller) throws SQLException {
            TOP_TEN.run(teller);
            for (int transfer = 0; transfer < 3; transfer++) {
                READ.run(teller);
                READ.run(teller);
                teller.transaction(
                        pair(ThreadLocalRandom.current().nextInt(SITES * Accounts.PER_SITE)), (connection, each) -> {
                            Accounts.byKey(connection, Accounts.CREDIT, each);
                            Accounts.byKey(
                                    connection,
                                    "insert into receipt (number, account) values (?, ?)",
                                    RECEIPTS.incrementAndGet(),
                                    each);
                        });
            }
        }

        /** In ascending order, so that no two transfers deadlock. */
        private static int[] pair(int account) {
            return IntStream.of(account, (account + Accounts.PER_SITE) % (SITES * Accounts.PER_SITE))
                    .sorted()
                    .toArray();
        }
    }

    private final Sharding accounts;
    private final Map<String, String> subjects = new LinkedHashMap<>();

    private ShortStatements(Cluster cluster) throws IOException, SQLException {
        accounts = Accounts.over(cluster, SITES);
        subjects.put(BY_HAND, "");
        subjects.put("Atomikos", accounts.intarsia(""));
        subjects.put("Narayana", accounts.intarsia("manager: narayana"));
        subjects.put("no consistent reads", accounts.intarsia("consistent-reads: false"));
        subjects.put("ShardingSphere", accounts.shardingSphere(false));
        subjects.put("postgres_fdw", accounts.foreignDataWrapper());
    }

    static void run() throws IOException, SQLException {
        try (Cluster cluster = new Cluster()) {
            ShortStatements benchmark = new ShortStatements(cluster);
            System.out.printf(
                    "%-13s %7s  %-20s %9s %9s %6s%n", "workload", "threads", "subject", "p50 us", "p99 us", "ratio");
            for (String threads : System.getProperty("threads", "1,8,64").split(",", -1)) {
                benchmark.measureWith(Integer.parseInt(threads));
            }
        }
    }

    private void measureWith(int threads) throws SQLException {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        Map<String, List<Teller>> tellers = new LinkedHashMap<>();
        // So many connections at once would exceed the server's, so at 64 threads Intarsia and the peers take turns.
        List<String> all = List.copyOf(subjects.keySet());
        List<List<String>> turns =
                threads <= 8 ? List.of(all) : List.of(all.subList(0, 4), List.of(BY_HAND, all.get(4), all.get(5)));
        for (List<String> turn : turns) {
            for (String subject : turn) {
                for (int thread = 0; thread < threads; thread++) {
                    tellers.computeIfAbsent(subject, unused -> new ArrayList<>())
                            .add(open(subject));
                }
            }
            // The pools open their connections one after another.
            tellers.values().forEach(team -> round(Workload.TOP_TEN, team, WARM_UP, pool));
            for (Workload workload : Workload.values()) {
                measure(workload, tellers, pool);
            }
            for (Teller teller : tellers.values().stream().flatMap(List::stream).toList()) {
                teller.close();
            }
            tellers.clear();
            Federations.closeIdle();
        }
        pool.shutdown();
    }

    private Teller open(String subject) throws SQLException {
        return subject.equals(BY_HAND)
                ? Teller.ByHand.at(accounts.sites())
                : new Teller.Federated(Servers.connect(requireNonNull(subjects.get(subject))));
    }

    /** The subjects alternate in short rounds, so that whatever disturbs the machine meets them all. */
    private static void measure(Workload workload, Map<String, List<Teller>> tellers, ExecutorService pool) {
        Map<String, Latencies> results = new LinkedHashMap<>();
        warmUp(workload, tellers.values(), pool);
        for (int round = 0; round < ROUNDS; round++) {
            tellers.forEach((subject, team) -> round(workload, team, ROUND, pool)
                    .forEach(results.computeIfAbsent(subject, unused -> new Latencies())::addAll));
        }
        double baseline = requireNonNull(results.get(BY_HAND)).median();
        results.forEach((subject, latencies) -> System.out.printf(
                Locale.ROOT,
                "%-13s %7d  %-20s %9.0f %9.0f %6.2f%n",
                workload.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                requireNonNull(tellers.get(subject)).size(),
                subject,
                latencies.median(),
                latencies.percentile(99),
                latencies.median() / baseline));
    }

    /** Until the JVM's compiler is nearly idle: while it works it takes a core, and the code that it has not reached is slow. */
    private static void warmUp(Workload workload, Collection<List<Teller>> teams, ExecutorService pool) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        for (int pass = 0; pass < MOST_WARM_UPS; pass++) {
            long before = compiler.getTotalCompilationTime();
            teams.forEach(team -> round(workload, team, ROUND.multipliedBy(ROUNDS), pool));
            if (compiler.getTotalCompilationTime() - before < ROUND.toMillis() * ROUNDS * teams.size() / 4) {
                return;
            }
        }
    }

    private static List<Latencies> round(Workload workload, List<Teller> team, Duration length, ExecutorService pool) {
        try {
            List<Latencies> latencies = new ArrayList<>();
            for (Future<Latencies> thread : pool.invokeAll(team.stream()
                    .<Callable<Latencies>>map(
                            teller -> () -> new Latencies().measure(() -> workload.runUntilDone(teller), length))
                    .toList())) {
                latencies.add(thread.get());
            }
            return latencies;
        } catch (InterruptedException | ExecutionException failure) {
            throw new IllegalStateException(workload + " failed", failure);
        }
    }
}

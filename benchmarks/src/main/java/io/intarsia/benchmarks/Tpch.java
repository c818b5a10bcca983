package io.intarsia.benchmarks;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The 22 queries of TPC-H on three sites, beside one database and the peers. Every answer is compared with the one database's. */
final class Tpch {
    private static final double SCALE = Double.parseDouble(System.getProperty("scale", "0.1"));
    private static final int QUERIES = 22;
    private static final int ROUNDS = 3;
    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", (int) Math.max(10, 60 * SCALE));

    private record Timed(List<String> rows, double milliseconds) {}

    private Tpch() {}

    static void run() throws IOException, SQLException {
        try (Cluster cluster = new Cluster()) {
            String whole = cluster.newDatabase();
            TpchData.load(whole, SCALE, table -> "true");
            Sharding sharding = TpchData.layout(
                    cluster, List.of(cluster.newDatabase(), cluster.newDatabase(), cluster.newDatabase()), SCALE);
            for (String site : sharding.sites()) {
                TpchData.load(
                        site,
                        SCALE,
                        table -> sharding.predicate(table, sharding.sites().indexOf(site)));
            }
            // A query that is given up may go on using the machine, so the subject with most of those comes last.
            for (String subject : System.getProperty("subjects", "Intarsia,postgres_fdw,ShardingSphere")
                    .split(",", -1)) {
                compare(
                        subject,
                        whole,
                        switch (subject) {
                            case "Intarsia" -> sharding.intarsia("");
                            case "postgres_fdw" -> sharding.foreignDataWrapper();
                            default -> sharding.shardingSphere(true);
                        });
            }
        }
    }

    private static void compare(String subject, String whole, String url) throws IOException, SQLException {
        List<Double> ratios = new ArrayList<>();
        try (Connection reference = Servers.connect(whole)) {
            Connection connection = Servers.connect(url);
            for (int number = 1; number <= QUERIES; number++) {
                String sql = TpchData.query(number);
                Timed expected = best(reference, sql).orElseThrow();
                Optional<Timed> actual = best(connection, sql);
                boolean right = actual.filter(answer -> answer.rows().equals(expected.rows()))
                        .isPresent();
                System.out.printf(
                        Locale.ROOT,
                        "q%-2d one database %8.1f ms, %s %s%n",
                        number,
                        expected.milliseconds(),
                        subject,
                        right
                                ? String.format(
                                        Locale.ROOT,
                                        "%8.1f ms",
                                        actual.orElseThrow().milliseconds())
                                : actual.isPresent() ? "wrong" : "failed or took too long");
                if (right) {
                    ratios.add(actual.orElseThrow().milliseconds() / expected.milliseconds());
                } else {
                    connection = Servers.connect(url);
                }
            }
            connection.close();
        }
        System.out.printf(
                Locale.ROOT,
                "%s: %d of %d right at scale %s; geometric mean of their ratios %.2f%n",
                subject,
                ratios.size(),
                QUERIES,
                SCALE,
                Math.exp(ratios.stream().mapToDouble(Math::log).average().orElse(Double.NaN)));
    }

    private static Optional<Timed> best(Connection connection, String sql) {
        List<Timed> runs = new ArrayList<>();
        while (runs.size() < ROUNDS) {
            FutureTask<Timed> run = new FutureTask<>(() -> once(connection, sql));
            Thread thread = new Thread(run);
            thread.setDaemon(true);
            thread.start();
            try {
                runs.add(run.get(PATIENCE_SECONDS + 1, TimeUnit.SECONDS));
            } catch (ExecutionException | TimeoutException | InterruptedException failure) {
                thread.interrupt();
                return Optional.empty();
            }
        }
        return runs.stream().min(Comparator.comparingDouble(Timed::milliseconds));
    }

    private static Timed once(Connection connection, String sql) throws SQLException {
        long start = System.nanoTime();
        List<String> lines = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(PATIENCE_SECONDS);
            ResultSet rows = statement.executeQuery(sql);
            for (int width = rows.getMetaData().getColumnCount(); rows.next(); ) {
                StringJoiner line = new StringJoiner("|");
                for (int column = 1; column <= width; column++) {
                    line.add(
                            rows.getObject(column) instanceof BigDecimal number
                                    ? number.round(new MathContext(12))
                                            .stripTrailingZeros()
                                            .toPlainString()
                                    : rows.getString(column));
                }
                lines.add(line.toString());
            }
        }
        double milliseconds = (System.nanoTime() - start) / 1e6;
        Collections.sort(lines);
        return new Timed(lines, milliseconds);
    }
}

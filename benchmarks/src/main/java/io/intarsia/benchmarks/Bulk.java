package io.intarsia.benchmarks;

import static java.util.Objects.requireNonNull;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A batch insert and a full scan over three sites, beside pgjdbc on one database. */
final class Bulk {
    private static final int ROWS = 150_000;
    private static final int BATCH = 1_000;
    private static final int ROUNDS = 6;
    private static final String TABLE =
            "create table item (id integer primary key, price numeric(10, 2), name varchar(40), added date)";

    private Bulk() {}

    static void run() throws IOException, SQLException {
        try (Cluster cluster = new Cluster()) {
            List<String> sites =
                    List.of(cluster.newDatabase(TABLE), cluster.newDatabase(TABLE), cluster.newDatabase(TABLE));
            String federation = new Sharding(
                            cluster, sites, Map.of("item", new Sharding.Range("id", ROWS / 3)), List.of())
                    .intarsia("");
            try (Connection plain = Servers.connect(cluster.newDatabase(TABLE));
                    Connection federated = Servers.connect(federation)) {
                Map<String, Latencies> times = new HashMap<>();
                for (int round = 0; round < ROUNDS; round++) {
                    for (Connection connection : List.of(plain, federated)) {
                        String subject = connection.equals(plain) ? " plain" : " federated";
                        empty(connection);
                        times.computeIfAbsent("batch insert" + subject, unused -> new Latencies())
                                .measure(() -> insert(connection), Duration.ZERO);
                        times.computeIfAbsent("full scan" + subject, unused -> new Latencies())
                                .measure(() -> scan(connection), Duration.ofMillis(300));
                    }
                }
                for (String workload : List.of("batch insert", "full scan")) {
                    double baseline =
                            requireNonNull(times.get(workload + " plain")).median();
                    double measured =
                            requireNonNull(times.get(workload + " federated")).median();
                    System.out.printf(
                            Locale.ROOT,
                            "%-13s pgjdbc %6.0f ms, Intarsia %6.0f ms, ratio %.2f%n",
                            workload,
                            baseline / 1e3,
                            measured / 1e3,
                            measured / baseline);
                }
            }
        }
    }

    private static void empty(Connection connection) throws SQLException {
        connection.setAutoCommit(true);
        try (Statement statement = connection.createStatement()) {
            statement.execute("truncate item");
        }
        connection.setAutoCommit(false);
    }

    private static void insert(Connection connection) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into item values (?, ?, ?, ?)")) {
            for (int row = 0; row < ROWS; row++) {
                // Neighbouring rows go to different sites.
                insert.setInt(1, row % 3 * (ROWS / 3) + row / 3);
                insert.setBigDecimal(2, BigDecimal.valueOf(row, 2));
                insert.setString(3, "item " + row);
                insert.setObject(4, LocalDate.ofEpochDay(row % 10_000));
                insert.addBatch();
                if (row % BATCH == BATCH - 1) {
                    insert.executeBatch();
                }
            }
        }
        connection.commit();
    }

    private static void scan(Connection connection) throws SQLException {
        int count = 0;
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(5 * BATCH);
            ResultSet rows = statement.executeQuery("select * from item");
            while (rows.next()) {
                count += rows.getInt(1) >= 0
                                && rows.getBigDecimal(2) != null
                                && rows.getString(3) != null
                                && rows.getObject(4, LocalDate.class) != null
                        ? 1
                        : 0;
            }
        }
        connection.commit();
        if (count != ROWS) {
            throw new IllegalStateException("the scan gave " + count + " rows");
        }
    }
}

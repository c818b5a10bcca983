package io.intarsia.benchmarks;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Scans, sorts, joins and groups five million rows that lie on three PostgreSQL sites, in a heap of 128 MB. Every row
 * of every answer is read and checked.
 */
final class BoundedMemory {
    private static final long ROWS = 5_000_000;
    private static final long HEAP = 128 << 20;
    private static final int SITES = 3;
    /** Coprime with the number of rows, so that each parcel has one label, which mostly lies at another site. */
    private static final long STEP = 7_919;

    private static final String LAYOUT = """
            tables:
              parcel:
                fragments:
                  parcel0: {where: "id % 3 = 0", at: site0}
                  parcel1: {where: "id % 3 = 1", at: site1}
                  parcel2: {where: "id % 3 = 2", at: site2}
              label:
                fragments:
                  label0: {where: "id % 3 = 0", at: site0}
                  label1: {where: "id % 3 = 1", at: site1}
                  label2: {where: "id % 3 = 2", at: site2}
            """;
    private static final String JOIN = "parcel p join label l on l.parcel = p.code";

    /** A query whose first column holds each number below {@link #ROWS} once. */
    private record Workload(String name, String sql, boolean ordered) {}

    private static final List<Workload> WORKLOADS = List.of(
            new Workload("scan", "select id, code, note from parcel", false),
            new Workload("sort at the sites, merge", "select code, note from parcel order by code", true),
            new Workload("join", "select p.id, p.note, l.note from " + JOIN, false),
            new Workload("join, then sort", "select p.id, l.note from " + JOIN + " order by p.id + l.id * 0", true),
            new Workload("group", "select code, max(note) from parcel group by code", false),
            new Workload("window", "select row_number() over (order by note) - 1, id from parcel", false));

    private BoundedMemory() {}

    static void run() throws IOException, SQLException {
        if (Runtime.getRuntime().maxMemory() > HEAP) {
            throw new IllegalStateException("this benchmark needs -Xmx128m");
        }
        Path file = Files.createTempDirectory("intarsia-benchmark").resolve("parcels.yaml");
        Files.writeString(file, "version: 1\nname: parcels\nsites:\n" + createSites() + LAYOUT);
        try (Connection connection = Servers.connect("jdbc:intarsia:" + file)) {
            System.out.printf(Locale.ROOT, "%-26s %9s %18s%n", "workload", "seconds", "JVM's CPU seconds");
            for (Workload workload : WORKLOADS) {
                measure(workload, connection);
            }
        } finally {
            try (Stream<Path> files = Files.walk(file.getParent())) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(path -> path.toFile().delete());
            }
        }
    }

    private static String createSites() throws SQLException {
        StringBuilder sites = new StringBuilder();
        for (int site = 0; site < SITES; site++) {
            String url = Servers.newPostgres();
            String numbers = "generate_series(%d::bigint, %d, %d) id".formatted(site, ROWS - 1, SITES);
            Servers.execute(
                    url,
                    "create unlogged table parcel%d as select id, id * %d %% %d as code, md5(id::text) as note from %s"
                            .formatted(site, STEP, ROWS, numbers),
                    "create unlogged table label%d as select id, %d - id as parcel, 'label ' || id as note from %s"
                            .formatted(site, ROWS - 1, numbers),
                    "vacuum analyze");
            sites.append("  site%d: {url: \"%s\"}\n".formatted(site, url));
        }
        return sites.toString();
    }

    private static void measure(Workload workload, Connection connection) throws SQLException {
        long start = System.nanoTime();
        Duration processorAtStart = processorTime();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(workload.sql())) {
            check(rows, workload);
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        double processorSeconds = processorTime().minus(processorAtStart).toMillis() / 1e3;
        System.out.printf(Locale.ROOT, "%-26s %9.1f %18.1f%n", workload.name(), seconds, processorSeconds);
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    private static void check(ResultSet rows, Workload workload) throws SQLException {
        BitSet seen = new BitSet();
        int count = 0;
        for (; rows.next(); count++) {
            int number = rows.getInt(1);
            if (number >= ROWS || seen.get(number) || (workload.ordered() && number != count)) {
                throw new IllegalStateException(workload.name() + " gave " + number + " in row " + count);
            }
            seen.set(number);
        }
        if (count != ROWS) {
            throw new IllegalStateException(workload.name() + " gave " + count + " rows");
        }
    }
}

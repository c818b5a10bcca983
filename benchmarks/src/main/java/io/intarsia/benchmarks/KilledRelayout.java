package io.intarsia.benchmarks;

import io.intarsia.config.Layout;
import io.intarsia.config.LayoutFile;
import io.intarsia.federation.relayout.Relayout;
import io.intarsia.testing.Servers;
import io.intarsia.xa.site.Credentials;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Distributes five million rows from one PostgreSQL database to three, in a process with a heap of 256 MB that is killed
 * at random moments and started again until it has finished. Then it reads the sites directly.
 */
final class KilledRelayout {
    private static final int ROWS = 5_000_000;
    private static final int FRAGMENTS = 6;
    private static final int SITES = 3;
    private static final int MOST_KILLS = 12;
    private static final int LONGEST_LIFE_MILLIS = 60_000;
    private static final int LONGEST_SWITCH_MILLIS = 300;
    private static final String DIGEST =
            "select count(*), coalesce(sum(hashtextextended(row(id, weight, note)::text, 0)::numeric), 0) from ";

    private KilledRelayout() {}

    /** The process that is killed. It says when the switch begins, which is too short to be hit by chance. */
    public static void main(String[] files) {
        Layout from = LayoutFile.read(files[0], Map.of()).layout();
        Layout to = LayoutFile.read(files[1], Map.of()).layout();
        try (Relayout relayout =
                Relayout.open(from, to, new Credentials(Optional.of(Servers.USER), Optional.of(Servers.PASSWORD)))) {
            relayout.apply((task, rows) -> {
                if (rows == 0) {
                    System.out.println(task);
                }
            });
        }
    }

    static void run() throws IOException, SQLException {
        List<String> urls = new ArrayList<>();
        StringBuilder head = new StringBuilder("version: 1\nname: parcels\nsites:\n");
        for (int site = 0; site < SITES; site++) {
            urls.add(Servers.newPostgres());
            head.append("  site%d: {url: \"%s\"}\n".formatted(site, urls.get(site)));
        }
        Servers.execute(
                urls.get(0),
                "create table parcel as select id, id % 1000 * 0.01 as weight, md5(id::text) as note from generate_series(1, "
                        + ROWS + ") id",
                "alter table parcel add primary key (id)",
                "analyze");
        List<BigDecimal> before = digest(urls.get(0), "parcel");
        String fragments = IntStream.range(0, FRAGMENTS)
                .mapToObj(part -> "      parcel%1$d: {where: \"id %% %2$d = %1$d\", at: site%3$d}\n"
                        .formatted(part, FRAGMENTS, part % SITES))
                .collect(Collectors.joining());
        Path directory = Files.createTempDirectory("intarsia-benchmark");
        Path old = Files.writeString(directory.resolve("old.yaml"), head);
        Path target = Files.writeString(
                directory.resolve("new.yaml"), head + "tables:\n  parcel:\n    fragments:\n" + fragments);
        try {
            runUntilDone(old, target);
        } finally {
            try (Stream<Path> files = Files.walk(directory)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(path -> path.toFile().delete());
            }
        }
        List<BigDecimal> after = List.of(BigDecimal.ZERO, BigDecimal.ZERO);
        for (int part = 0; part < FRAGMENTS; part++) {
            List<BigDecimal> held = digest(urls.get(part % SITES), "parcel" + part);
            after = List.of(after.get(0).add(held.get(0)), after.get(1).add(held.get(1)));
        }
        if (!after.equals(before)) {
            throw new IllegalStateException("the rows and their checksum were " + before + " and are " + after);
        }
        System.out.println("all " + after.get(0) + " rows are there once, and unchanged");
    }

    private static void runUntilDone(Path old, Path target) throws IOException {
        long seed = System.currentTimeMillis();
        System.out.println("seed " + seed);
        Random random = new Random(seed);
        for (int run = 0; ; run++) {
            long start = System.nanoTime();
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xmx256m",
                            "-cp",
                            System.getProperty("java.class.path"),
                            KilledRelayout.class.getName(),
                            old.toString(),
                            target.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (run < MOST_KILLS / 3) {
                killAfter(process, random.nextInt(LONGEST_LIFE_MILLIS));
            }
            List<String> phases = new ArrayList<>();
            for (String phase : (Iterable<String>) process.inputReader().lines()::iterator) {
                if (phases.isEmpty() && run < MOST_KILLS) {
                    killAfter(process, random.nextInt(LONGEST_SWITCH_MILLIS));
                }
                phases.add(phase);
            }
            int exit = process.onExit().join().exitValue();
            System.out.printf(
                    Locale.ROOT,
                    "run %d: exit %d after %.1f s, having begun %s%n",
                    run + 1,
                    exit,
                    (System.nanoTime() - start) / 1e9,
                    phases);
            if (exit == 0) {
                return;
            } else if (run >= MOST_KILLS) {
                throw new IllegalStateException("a run that was left alone has failed");
            }
        }
    }

    /** Through the handle, which leaves the process's output open for reading. */
    private static void killAfter(Process process, int millis) {
        CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS)
                .execute(() -> process.toHandle().destroyForcibly());
    }

    private static List<BigDecimal> digest(String url, String table) throws SQLException {
        try (Connection connection = Servers.connect(url);
                PreparedStatement statement = connection.prepareStatement(DIGEST + table);
                ResultSet row = statement.executeQuery()) {
            row.next();
            return List.of(row.getBigDecimal(1), row.getBigDecimal(2));
        }
    }
}

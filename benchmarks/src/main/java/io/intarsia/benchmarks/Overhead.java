package io.intarsia.benchmarks;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * The driver's own time and allocation on a cached read by key, by JMH. The sites are H2 databases in memory, which
 * answer in about a microsecond, so what the federated read takes beyond the direct one is the driver's.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class Overhead {
    private static final int ROWS = 1000;

    /** Which way the rows are read. */
    @Param({"direct", "federated"})
    public String way;

    private Path file;
    private Connection connection;
    private int next;

    static void run() {
        try {
            new Runner(new OptionsBuilder()
                            .include(Overhead.class.getName())
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.MICROSECONDS)
                            .warmupIterations(5)
                            .warmupTime(TimeValue.seconds(1))
                            .measurementIterations(5)
                            .measurementTime(TimeValue.seconds(1))
                            .forks(1)
                            .addProfiler(GCProfiler.class)
                            .build())
                    .run();
        } catch (RunnerException failure) {
            throw new IllegalStateException(failure);
        }
    }

    @Setup(Level.Trial)
    public void open() throws IOException, SQLException {
        StringBuilder sites = new StringBuilder();
        StringBuilder fragments = new StringBuilder();
        for (int site = 0; site < 3; site++) {
            Servers.execute(
                    site(site),
                    "create table account (id integer primary key, balance bigint, holder varchar(40)) as select x, 100, 'holder' from system_range(%d, %d)"
                            .formatted(site * ROWS, (site + 1) * ROWS - 1));
            sites.append("  s%d: {url: \"%s\"}\n".formatted(site, site(site)));
            fragments.append("      account%1$d: {where: \"id >= %2$d and id < %3$d\", at: s%1$d, table: account}\n"
                    .formatted(site, site * ROWS, (site + 1) * ROWS));
        }
        file = Files.writeString(
                Files.createTempFile("intarsia-benchmark", ".yaml"),
                "version: 1\nname: overhead\nsites:\n" + sites + "tables:\n  account:\n    fragments:\n" + fragments);
        connection = Servers.connect(way.equals("direct") ? site(1) : "jdbc:intarsia:" + file);
    }

    private static String site(int number) {
        return "jdbc:h2:mem:site" + number + ";DB_CLOSE_DELAY=-1";
    }

    @Benchmark
    public void readByKey() throws SQLException {
        next = (next + 1) % ROWS;
        Accounts.byKey(connection, Accounts.READ + "?", ROWS + next);
    }

    @TearDown(Level.Trial)
    public void close() throws IOException, SQLException {
        connection.close();
        Files.delete(file);
    }
}

package io.intarsia.endtoend.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A seeded workload from two processes, whose recorded history is searched for cycles of dependencies. */
class HistoryTest {
    private static final int ROWS = 4;
    private static final int ROUNDS = 40;

    @Test
    void serializableHistoriesHaveNoCycleAndReadCommittedOnesDo() throws Exception {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, AnomalyTest.LAYOUT)) {
            bed.run(
                    "create table item (id int primary key, writer int not null, previous int)",
                    "insert into item select id, 0 from generate_series(0, 3) id");
            List<History.Committed> serializable = inTwoProcesses(bed.url());
            assertThat(serializable).hasSizeGreaterThan(ROUNDS / 2);
            assertThat(new History(serializable).withoutSerialOrder()).isEmpty();

            bed.answer("update item set writer = 0").orFail();
            assertThat(new History(work(bed.url(), Connection.TRANSACTION_READ_COMMITTED, 1)).withoutSerialOrder())
                    .isNotEmpty();
        }
    }

    private static List<History.Committed> inTwoProcesses(String url) throws Exception {
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dslf4j.internal.verbosity=ERROR",
                        "-cp",
                        System.getProperty("java.class.path"),
                        HistoryTest.class.getName(),
                        url)
                .redirectErrorStream(true)
                .start();
        try (BufferedReader lines = other.inputReader()) {
            assertThat(lines.readLine()).isEqualTo("ready");
            List<History.Committed> history = new ArrayList<>(work(url, Connection.TRANSACTION_SERIALIZABLE, 1));
            lines.lines().map(History.Committed::parse).forEach(history::add);
            assertThat(other.waitFor()).isZero();
            return history;
        } finally {
            other.destroyForcibly();
        }
    }

    public static void main(String[] arguments) throws Exception {
        try (Connection connection = DriverManager.getConnection(arguments[0])) {
            connection.createStatement().execute("select * from item");
            System.out.println("ready");
            work(arguments[0], Connection.TRANSACTION_SERIALIZABLE, 2)
                    .forEach(committed -> System.out.println(committed.format()));
        }
    }

    /** Two threads, each of which has read before either writes. */
    private static List<History.Committed> work(String url, int level, int process) throws Exception {
        CyclicBarrier haveRead = new CyclicBarrier(2);
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try {
            List<Callable<List<History.Committed>>> workers = List.of(
                    () -> rounds(url, level, process * 10_000, haveRead),
                    () -> rounds(url, level, process * 10_000 + 1000, haveRead));
            List<History.Committed> history = new ArrayList<>();
            for (Future<List<History.Committed>> worker : threads.invokeAll(workers)) {
                history.addAll(worker.get());
            }
            return history;
        } finally {
            threads.shutdown();
        }
    }

    private static List<History.Committed> rounds(String url, int level, int firstId, CyclicBarrier haveRead)
            throws Exception {
        Random random = new Random(firstId);
        List<History.Committed> history = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection(url)) {
            connection.setTransactionIsolation(level);
            connection.setAutoCommit(false);
            for (int id = firstId; id < firstId + ROUNDS; id++) {
                List<History.Version> read = new ArrayList<>();
                for (int row : random.ints(2, 0, ROWS).toArray()) {
                    read.add(version(connection, "select writer from item where id = ?", row));
                }
                haveRead.await(60, TimeUnit.SECONDS);
                try {
                    History.Version replaced = version(
                            connection,
                            "update item set previous = writer, writer = " + id + " where id = ? returning previous",
                            random.nextInt(ROWS));
                    connection.commit();
                    history.add(new History.Committed(id, replaced, read));
                } catch (SQLException failure) {
                    assertThat(failure.getSQLState()).as(failure.getMessage()).isIn("40001", "40P01");
                    connection.rollback();
                }
            }
        }
        return history;
    }

    private static History.Version version(Connection connection, String sql, int row) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setInt(1, row);
            ResultSet answer = statement.executeQuery();
            answer.next();
            return new History.Version(row, answer.getInt(1));
        }
    }
}

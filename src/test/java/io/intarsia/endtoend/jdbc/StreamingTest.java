package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A long result streams, and stays whole whatever its connection does meanwhile. Each site has one connection. */
class StreamingTest {
    private static final int ROWS = 6000;
    private static final String ALL = "select n from number order by n";

    private static Testbed bed;

    @BeforeAll
    static void open() throws SQLException, IOException {
        bed = Testbed.open(Engines.MIXED, 2, """
                queries: {memory: 64kB}
                transactions: {consistent-reads: false}
                tables: {number: {fragments: {even: {where: "n % 2 = 0", at: a}, odd: {otherwise: true, at: b}}}}
                """);
        Files.writeString(
                bed.file(), Files.readString(bed.file()).replace("user:", "pool-size: 1, timeout: 2s, user:"));
        bed.run(
                "create table number (n int)",
                "insert into number select generate_series(1, " + ROWS + ")",
                "create sequence counter");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @Test
    void aResultHoldsItsSitesUntilItIsClosed() throws SQLException {
        try (Statement statement = bed.connect().createStatement()) {
            ResultSet rows = statement.executeQuery(ALL);
            assertThat(rows.next()).isTrue();
            assertThat(bed.at(
                                    "a",
                                    "select count(*) from pg_stat_activity where datname = current_database() and state like 'idle in%' and query like '%even%'")
                            .value())
                    .isEqualTo("1");
        }
        bed.same("select count(*) from number");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResultDoesNotSeeLaterWritesAndOutlivesTheCommit(boolean autoCommit) throws SQLException {
        try (Connection connection = bed.connect()) {
            connection.setAutoCommit(autoCommit);
            ResultSet rows = connection.createStatement().executeQuery(ALL);
            Answer.of(connection, "insert into number values (-1), (9998)").orFail();
            connection.setAutoCommit(true);
            Answer.of(connection, "delete from number where n in (-1, 9998)").orFail();
            assertThat(count(rows)).isEqualTo(ROWS);
        }
    }

    @Test
    void closingAResultEarlyLeavesItsTransactionSound() throws SQLException {
        try (Connection connection = bed.connect();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("insert into number values (-1), (-2)");
            statement.executeQuery(ALL).close();
            assertThat(count(statement.executeQuery(ALL))).isEqualTo(ROWS + 2);
        }
    }

    @Test
    void aLateFailureReachesTheReaderAndStopsTheCommit() throws SQLException {
        try (Connection connection = bed.connect()) {
            connection.setAutoCommit(false);
            Answer.of(connection, "insert into number values (-1)").orFail();
            ResultSet rows =
                    connection.createStatement().executeQuery("select 1 / (5000 - n) from generate_series(1, 6000) n");
            assertThat(Parity.attempt(connection::commit)).isEqualTo("failure 22012");
            assertThat(Parity.outcome(() -> count(rows))).isEqualTo("failure 22012");
        }
        bed.same("select count(*) from number");
    }

    @Test
    void closingTheConnectionNeverLooksLikeTheLastRow() throws SQLException {
        Connection connection = bed.connect();
        ResultSet rows = connection.createStatement().executeQuery(ALL);
        connection.close();
        assertThat(Parity.outcome(() -> count(rows))).isEqualTo("failure 08003");
        bed.same("select count(*) from number");
    }

    @Test
    void aQueryWithEffectsRunsToItsEndUnread() throws SQLException {
        try (Statement statement = bed.connection().createStatement()) {
            statement
                    .executeQuery("select nextval('counter') from generate_series(1, 1000)")
                    .close();
        }
        assertThat(bed.answer("select currval('counter')").value()).isEqualTo("1000");
    }

    @Test
    void cancelAndTimeoutsStopAStatementAndLeaveTheConnectionUsable() throws Exception {
        String endless = "select count(*) from generate_series(1, 1000000000000)";
        try (Connection connection = bed.connect();
                Statement statement = connection.createStatement()) {
            CompletableFuture<String> outcome =
                    CompletableFuture.supplyAsync(() -> Parity.outcome(() -> statement.execute(endless)));
            while (!outcome.isDone()) {
                statement.cancel();
                Thread.sleep(20);
            }
            assertThat(outcome.get()).isEqualTo("failure 57014");
            statement.setQueryTimeout(1);
            assertThat(Parity.outcome(() -> statement.execute(endless))).isEqualTo("failure 57014");
            assertThat(count(statement.executeQuery(ALL))).isEqualTo(ROWS);
        }
    }

    private static int count(ResultSet rows) throws SQLException {
        int count = 0;
        while (rows.next()) {
            count++;
        }
        return count;
    }
}

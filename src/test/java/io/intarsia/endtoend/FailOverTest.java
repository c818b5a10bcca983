package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import org.h2.tools.Server;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads while site a, a server of this test's own, is down. */
class FailOverTest {
    private static final int ROWS = 4_000;
    private static final String YAML = """
            tables:
              copied: {at: [a, b]}
              lone: {at: a}
              other: {at: [a, c]}
              split:
                fragments:
                  split_low: {where: "id < 10", at: c}
                  split_high: {otherwise: true, at: [a, b]}
            """;

    private Testbed bed;
    private Server server;

    @BeforeEach
    void open(@TempDir Path directory) throws IOException, SQLException {
        bed = Testbed.open(Engines.H2, YAML);
        server = Server.createTcpServer("-tcpPort", "0", "-tcpDaemon", "-ifNotExists", "-baseDir", directory.toString())
                .start();
        String url = "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/./mortal";
        Files.writeString(bed.file(), Files.readString(bed.file()).replace(bed.siteUrl("a"), url));
        bed.run(
                "create table copied (id integer primary key)",
                "create table lone (id integer)",
                "create table split (id integer primary key)",
                "insert into copied select generate_series(1, " + ROWS + ")",
                "insert into split values (1), (11), (12)");
    }

    @AfterEach
    void close() throws SQLException {
        bed.close();
        server.stop();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"select * from copied where id = 5", "select * from copied", "select * from split order by id"})
    void readGoesToTheOtherCopy(String sql) throws SQLException {
        bed.same(sql);
        assertThat(bed.answer("explain " + sql).lines()).anyMatch(line -> line.contains("Site a"));
        server.stop();
        bed.same(sql);
        bed.same(sql);
        SQLException failure = bed.answer("select * from lone").failure();
        assertThat(failure.getSQLState()).startsWith("08");
        assertThat(failure.getMessage()).contains("site a");
    }

    @Test
    void copyOutsideTheStatementsStateIsNotRead() throws SQLException {
        String sql =
                "select n, case when n > 1000 then (select max(id) from split) end from generate_series(1, 2000) n";
        try (Statement statement = bed.connection().createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            server.stop();
            assertThat(stateAfterReading(rows, new HashSet<>())).startsWith("08");
        }
        bed.same(sql);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void joinThatOnlyTheLostSiteCouldRunIsPlannedAnew(boolean autoCommit) throws SQLException {
        String join = "select count(*) from copied join other using (id)";
        bed.run("create table other (id integer)", "insert into other values (1), (2), (-3)", join);
        assertThat(bed.answer("explain " + join).lines()).first().isEqualTo("Remote request: a");
        bed.connection().setAutoCommit(autoCommit);
        server.stop();
        bed.run(join, join);
        bed.connection().setAutoCommit(true);
    }

    @Test
    void readThatHasBegunFailsRatherThanRepeatARow() throws SQLException {
        Set<Integer> seen = new HashSet<>();
        try (Statement statement = bed.connection().createStatement();
                ResultSet rows = statement.executeQuery("select id from copied")) {
            server.stop();
            assertThat(stateAfterReading(rows, seen)).startsWith("08");
        }
        assertThat(seen).isNotEmpty();
    }

    private static String stateAfterReading(ResultSet rows, Set<Integer> seen) {
        try {
            while (rows.next()) {
                assertThat(seen.add(rows.getInt(1))).as("the row is new").isTrue();
            }
            return "00000";
        } catch (SQLException failure) {
            return failure.getSQLState();
        }
    }
}

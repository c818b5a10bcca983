package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.cli.Main;
import io.intarsia.federation.session.Federations;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sequences, serial and identity columns. */
class SequencesTest {
    private static final String SPLIT = """
            tables:
              item:
                fragments: {item1: {where: shelf = 1, at: [a, c]}, item2: {where: shelf = 2, at: b}}
            """;

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void oneProcessSeesWhatPostgresGives(String defaultSite) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "default-site: " + defaultSite + "\n" + SPLIT)) {
            bed.run(
                    "create table item (shelf int, id serial primary key)",
                    "create sequence dial increment -3 minvalue -8 maxvalue 2 cycle",
                    "create sequence short maxvalue 2");
            bed.sameFailure("55000", "select currval('dial')");
            bed.answer("explain insert into item (shelf) values (1)").orFail();
            bed.run(
                    "insert into item (shelf) select 1 + n % 2 from generate_series(1, 100) n returning id, shelf",
                    "begin",
                    "insert into item (shelf) values (2)",
                    "rollback",
                    "insert into item values (1, default), (2, 500), (2, default) returning id",
                    "select currval('item_id_seq'), lastval()",
                    "select n, nextval('dial') from generate_series(1, 10) n",
                    "select setval('item_id_seq', 1000)",
                    "insert into item (shelf) values (1) returning id",
                    "select setval('item_id_seq', 2000, false)",
                    "insert into item (shelf) values (1) returning id",
                    "alter sequence item_id_seq increment 10",
                    "select nextval('item_id_seq')",
                    "truncate item restart identity",
                    "insert into item (shelf) values (1) returning id",
                    "select nextval('short'), nextval('short')");
            bed.sameFailure("2200H", "select nextval('short')");
            bed.sameFailure("22003", "select setval('short', 3)");
        }
    }

    @Test
    void twoFederationsNeverDrawTheSameValue() throws Exception {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            bed.run("create sequence ticket");
            try (Connection other = DriverManager.getConnection(
                    "jdbc:intarsia:" + Files.copy(bed.file(), bed.file().resolveSibling("other.yaml")))) {
                String draw = "select nextval('ticket') from generate_series(1, 3000)";
                CompletableFuture<Answer> theirs = CompletableFuture.supplyAsync(() -> Answer.of(other, draw));
                Set<String> values = new HashSet<>(bed.answer(draw).orFail().lines());
                values.addAll(theirs.get().orFail().lines());
                assertThat(values).hasSize(6000);
            }
        }
    }

    @Test
    void existingFragmentsAreContinuedFromTheirHighestValue() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            for (String copy : List.of("a item1 (1, 7)", "c item1 (1, 7)", "b item2 (2, 40)")) {
                String[] parts = copy.split(" ", 3);
                bed.at(
                        parts[0],
                        "create table " + parts[1] + " (shelf int, id int generated always as identity primary key)");
                bed.at(parts[0], "insert into " + parts[1] + " overriding system value values " + parts[2]);
            }
            assertThat(bed.answer("insert into item (shelf) values (1), (2) returning id")
                            .orFail()
                            .lines())
                    .containsExactly("41", "42");
            assertThat(bed.at("c", "select max(id) from item1").value()).isEqualTo("41");
        }
    }

    private static void adopt(Testbed bed, String id) throws SQLException {
        bed.at("a", "create table item1 (shelf int, id " + id + ")");
        bed.at("c", "create table item1 (shelf int, id " + id + ")");
        bed.at("b", "create table item2 (shelf int, id " + id + ")");
    }

    private static String draw(Path file) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:intarsia:" + file)) {
            Answer answer = Answer.of(connection, "insert into item (shelf) values (2) returning id");
            return answer.succeeded() ? answer.value() : answer.state();
        } finally {
            Federations.closeIdle();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "start with 1 | b | insert into item2 (shelf) values (2), (2), (2); delete from item2 | 4",
                "start with 1 | b | alter table item2 alter column id restart with 70 | 70",
                "start with 1 | c | alter table item1 alter column id restart with 70 | 70",
                "start with 1 | c | alter table item1 alter id set cache 20; insert into item1 values (1); delete from item1 | 21",
                "start with -1 increment by -5 | a | insert into item1 values (1), (1); delete from item1 | -11",
                "start with 1 maxvalue 2 | b | insert into item2 (shelf) values (2), (2); delete from item2 | 2200H",
                "start with 1 | c | alter table item1 alter id set start with 1000 restart | 1"
            })
    void noValueThatACopyHasHandedOutIsGivenAgain(String options, String site, String before, String next)
            throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            adopt(bed, "int generated by default as identity (" + options + ")");
            bed.at(site, before);
            assertThat(draw(bed.file())).isEqualTo(next);
        }
    }

    @Test
    void aLaterProcessSkipsWhatTheCopiesHaveHandedOutSinceAndKeepsASetval() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            adopt(bed, "serial");
            assertThat(draw(bed.file())).isEqualTo("1");
            bed.at("c", "select setval('item1_id_seq', 50)");
            assertThat(draw(bed.file())).isEqualTo("51");
            bed.answer("select setval('item_id_seq', 10)").orFail();
            bed.connection().close();
            Federations.closeIdle();
            assertThat(draw(bed.file())).isEqualTo("11");
        }
    }

    @Test
    void theFirstValueWaitsForEveryCopyAndTheRightToSeeItsSequence() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            adopt(bed, "serial");
            bed.at("c", "alter sequence item1_id_seq restart 30; create role drawer login password 'secret'");
            for (String site : List.of("a", "b", "c")) {
                bed.at(
                        site,
                        "grant all on schema public to drawer; grant all on all tables in schema public to drawer");
            }
            String text = Files.readString(bed.file());
            Path drawer = Files.writeString(
                    bed.file().resolveSibling("drawer.yaml"), text.replace("user: postgres", "user: drawer"));
            assertThat(draw(drawer)).isEqualTo("42501");
            try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                text = text.replace(
                        bed.siteUrl("c") + "\"", "jdbc:postgresql://127.0.0.1:" + unused.getLocalPort() + "/gone\"");
            }
            assertThat(draw(Files.writeString(bed.file().resolveSibling("down.yaml"), text)))
                    .startsWith("08");
            for (String site : List.of("a", "b", "c")) {
                bed.at(site, "grant usage on all sequences in schema public to drawer");
            }
            assertThat(draw(drawer)).isEqualTo("30");
        }
    }

    @Test
    void aRelayoutCarriesOverWhereTheCopiesHadCome() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            adopt(bed, "serial");
            bed.at("b", "select setval('item2_id_seq', 50)");
            bed.answer("alter sequence item_id_seq increment 2").orFail();
            bed.connection().close();
            Federations.closeIdle();
            Path moved = Files.writeString(
                    bed.file().resolveSibling("moved.yaml"),
                    Files.readString(bed.file()).replace("at: b", "at: a"));
            PrintWriter silence = new PrintWriter(Writer.nullWriter());
            assertThat(Main.run(silence, silence, "relayout", bed.file().toString(), moved.toString(), "--apply"))
                    .isZero();
            assertThat(draw(moved)).isEqualTo("52");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void aWholeTableKeepsSharingItsIdentityWithItsSite(String site) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "default-site: " + site + "\n")) {
            bed.at(site, "create table memo (id int generated by default as identity primary key, writer varchar(10))");
            bed.at(site, "insert into memo (writer) values ('site')");
            bed.answer("insert into memo (writer) values ('driver')").orFail();
            bed.at(site, "insert into memo (writer) values ('site')");
            bed.answer("insert into memo (writer) values ('driver')").orFail();
            bed.answer("select setval('memo_id_seq', 9)").orFail();
            bed.at(site, "insert into memo (writer) values ('site')");
            assertThat(bed.answer("select * from memo order by id").lines())
                    .containsExactly("1|site", "2|driver", "3|site", "4|driver", "10|site");
        }
    }
}

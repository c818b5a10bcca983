package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.federation.session.Federations;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A file that is edited after rows were written by it either opens and shows them all, or is refused. */
class EditedFileTest {
    private static final String LOW = "      t1: {where: \"id < 10\", at: a}\n";
    private static final String MIDDLE = "      t2: {where: \"id >= 10 and id < 20\", at: b}\n";
    private static final String HIGH = "      t3: {where: \"id >= 20 and id < 30\", at: c}\n";
    private static final String SPLIT = "tables:\n  t:\n    fragments:\n" + LOW + MIDDLE + HIGH;
    private static final String FILL = "create table t (id int primary key); insert into t values (1), (15), (25)";
    private static final String BY_KEY = "select count(*) from t where id in (1, 15, 25)";

    /** The testbed's file with each text replaced by the next. */
    private static Path edit(Testbed bed, String... pairs) throws IOException {
        String text = Files.readString(bed.file());
        for (int index = 0; index < pairs.length; index += 2) {
            assertThat(text).contains(pairs[index]);
            text = text.replace(pairs[index], pairs[index + 1]);
        }
        return Files.writeString(Files.createTempFile(bed.file().getParent(), "edited", ".yaml"), text);
    }

    /** With its quotes, since one site's URL may begin with another's. */
    private static String quotedUrl(Testbed bed, String site) {
        return '"' + bed.siteUrl(site) + '"';
    }

    private static String siteLine(Testbed bed, String site) throws IOException {
        return Files.readAllLines(bed.file()).stream()
                        .filter(line -> line.startsWith("  " + site + ": {url"))
                        .findFirst()
                        .orElseThrow()
                + "\n";
    }

    /** Runs SQL as a program of its own would, and gives the last statement's value, or the failure. */
    private static String run(Path file, String... statements) {
        try (Connection connection = DriverManager.getConnection("jdbc:intarsia:" + file)) {
            String value = "";
            for (String sql : statements) {
                Answer answer = Answer.of(connection, sql).orFail();
                value = answer.rows().isEmpty() ? "" : answer.value();
            }
            return value;
        } catch (SQLException refusal) {
            return refusal.getSQLState() + " " + refusal.getMessage();
        } finally {
            Federations.closeIdle();
        }
    }

    private static void assertRefused(Path file, String reason) {
        assertThat(run(file)).startsWith("F0000").contains(reason, "relayout");
    }

    private static String records(Testbed bed, String site) throws SQLException {
        return String.join(
                "",
                bed.at(site, "select definition from intarsia_catalog where kind = 'RETIRED' order by name")
                        .lines());
    }

    @Test
    void aFileThatWouldMissRowsIsRefused() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT + "  code: {at: [a, b]}\n")) {
            run(bed.file(), FILL, "create table code (c int)", "insert into code values (1)");
            Path moved = edit(bed, " 20", " 12");
            assertRefused(moved, "t2@b holds rows for which its predicate is not true");
            assertRefused(edit(bed, MIDDLE, ""), "fragment \"t2\" of table \"t\" has rows");
            assertRefused(edit(bed, HIGH, "", siteLine(bed, "c"), ""), "site \"c\", which this file leaves out");
            assertRefused(
                    edit(bed, LOW, "", siteLine(bed, "a"), "", "[a, b]", "b"),
                    "site \"a\", which this file leaves out");
            assertRefused(edit(bed, "[a, b]", "a"), "table \"code\" at site \"b\"");
            assertRefused(edit(bed, SPLIT, "tables:\n"), "fragment \"t1\" of table \"t\" has rows");
            bed.at("c", "create table code (c int)");
            assertRefused(edit(bed, "[a, b]", "[a, b, c]"), "its copy code@c lacks");

            assertThat(Run.of("check", moved, "--data").words(1)).contains("another layout", "id = 15");
            assertThat(Run.of("relayout", moved, moved, "--apply").err()).contains("another layout");
            assertThat(run(bed.file(), BY_KEY)).isEqualTo("3");
        }
    }

    @Test
    void theSameLayoutInOtherWordsOpensBesideARunningProcess() throws SQLException, IOException {
        String yaml = "tables:\n  t:\n    fragments:\n" + LOW + MIDDLE + "      t3: {otherwise: true, at: c}\n";
        try (Testbed bed = Testbed.open(Engines.MIXED, yaml)) {
            bed.answer(FILL).orFail();
            String recorded = records(bed, "a");
            String site = siteLine(bed, "a");
            for (Path same : List.of(
                    edit(
                            bed,
                            LOW + MIDDLE,
                            MIDDLE + LOW,
                            "id < 10",
                            "not (id >= 10)",
                            "id >= 10 and id < 20",
                            "id between 10 and 19"),
                    edit(bed, "id < 10", "id <= 9", "otherwise: true", "where: \"20 <= id\""),
                    edit(
                            bed,
                            "t2: {",
                            "mid: {table: t2, ",
                            "  c: {url",
                            "  z: {url",
                            "at: c",
                            "at: z",
                            site,
                            "",
                            "tables:",
                            site + "tables:"))) {
                assertThat(run(same, "update t set id = id", BY_KEY)).isEqualTo("3");
            }
            assertThat(records(bed, "a")).isEqualTo(recorded);
            assertThat(bed.answer(BY_KEY).value()).isEqualTo("3");
        }
    }

    @Test
    void anEditThatNoRowContradictsTakesOverWhenNobodyElseIsThere() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            run(bed.file(), FILL);
            bed.at("a", "create table t4 (id int primary key)");
            Path wider = edit(bed, HIGH, HIGH + "      t4: {otherwise: true, at: a}\n", " 10", " 12");
            try (Connection running = DriverManager.getConnection(bed.url())) {
                assertRefused(wider, "other processes");
                assertThat(Answer.of(running, BY_KEY).value()).isEqualTo("3");
            }
            Federations.closeIdle();
            assertThat(run(wider, "insert into t values (11), (99)", "select count(*) from t"))
                    .isEqualTo("5");
            assertRefused(bed.file(), "fragment \"t4\"");
            Path renamed =
                    edit(bed, HIGH, HIGH + "      t4: {otherwise: true, at: a}\n", " 10", " 12", "  t:\n", "  u:\n");
            assertThat(run(renamed, "select count(*) from u")).isEqualTo("5");
        }
    }

    @Test
    void aProcessThatCannotBeSeenIsStoppedByTheNewRecord() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.H2, SPLIT)) {
            bed.answer(FILL).orFail();
            assertThat(run(edit(bed, " 10", " 12"), "insert into t values (11)", "select id from t1 where id > 1"))
                    .isEqualTo("11");
            assertThat(bed.answer("select * from t where id = 11").state()).isEqualTo("F0000");
        }
    }

    @Test
    void adoptedTablesAreSampledUntilTheFirstWriteRecordsThem() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT.replace("at: ", "table: t, at: "))) {
            for (List<String> site : List.of(List.of("a", "1"), List.of("b", "15"), List.of("c", "25"))) {
                bed.at(site.get(0), "create table t (id int primary key); insert into t values (" + site.get(1) + ")");
            }
            assertRefused(edit(bed, " 20", " 12"), "check --data");
            assertThat(run(bed.file(), BY_KEY)).isEqualTo("3");
            for (String site : List.of("a", "b", "c")) {
                assertThat(bed.at(
                                        site,
                                        "select 1 from information_schema.tables where lower(table_name) = 'intarsia_catalog'")
                                .rows())
                        .isEmpty();
            }

            run(bed.file(), "insert into t values (2)");
            assertThat(records(bed, "c")).isEqualTo("""
                    site ('c')
                    record ('1', 't', '1', '0', NULL)
                    fragment ('t1', 't', 'id < 10', 'false', NULL)
                    sites ('t1', 'a')
                    fragment ('t2', 't', 'id >= 10 and id < 20', 'false', NULL)
                    sites ('t2', 'b')
                    fragment ('t3', 't', 'id >= 20 and id < 30', 'false', NULL)
                    sites ('t3', 'c')
                    """);
            assertRefused(
                    edit(bed, SPLIT.replace("at: ", "table: t, at: "), ""),
                    "at site \"b\", which this file leaves out");
            assertRefused(
                    edit(
                            bed,
                            quotedUrl(bed, "a"),
                            "swap",
                            quotedUrl(bed, "c"),
                            quotedUrl(bed, "a"),
                            "swap",
                            quotedUrl(bed, "c")),
                    "another layout");
            Path another = edit(bed, "name: testbed", "name: another", HIGH.replace("at: ", "table: t, at: "), "");
            assertThat(run(another, "insert into t values (3)", BY_KEY)).isEqualTo("2");
            assertThat(run(bed.file(), BY_KEY)).isEqualTo("3");
        }
    }

    @Test
    void derivedAndVerticalFragmentsAreHeldToTheirRowsAndColumns() throws SQLException, IOException {
        String yaml = """
                tables:
                  t:
                    fragments:
                      t1: {where: "id < 10", at: a}
                      t2: {otherwise: true, at: b}
                  line:
                    follows: {table: t, columns: [id]}
                    fragments:
                      line1: {of: t1, at: a}
                      line2: {of: t2, at: b}
                  wide:
                    fragments:
                      left_part: {columns: [id, x, late], at: a}
                      right_part: {columns: [id, y], at: b}
                """;
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, yaml)) {
            run(
                    bed.file(),
                    FILL,
                    "create table line (id int); insert into line values (1), (15)",
                    "create table wide (id int primary key, x int, y int); insert into wide values (1, 2, 3)",
                    "alter table wide add late int default 4");
            assertRefused(
                    edit(bed, "of: t1, at: a", "of: t2, at: a", "of: t2, at: b", "of: t1, at: b"),
                    "whose owner is not in");
            bed.at("b", "alter table right_part add late int");
            assertRefused(edit(bed, "x, late]", "x]", "id, y]", "id, y, late]"), "the columns [late]");
            Path renamed =
                    edit(bed, "t1: {", "first: {table: t1, ", "of: t1", "of: first", "[id, x, late]", "[late, x, id]");
            assertThat(run(
                            renamed,
                            "select count(*) + sum(late) from line join t using (id) left join wide using (id)"))
                    .isEqualTo("6");
        }
    }

    @Test
    void dropTableAndRelayoutLeadToAnotherLayout() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            Path twoSites = edit(bed, HIGH, "", siteLine(bed, "c"), "", "id >= 10 and id < 20", "id >= 10");
            run(twoSites, FILL, "drop table t");
            assertThat(run(bed.file(), FILL, BY_KEY)).isEqualTo("3");
            assertRefused(twoSites, "leaves out");

            Path moved = edit(bed, " 20", " 12");
            Run.of("relayout", bed.file(), moved, "--apply").output(0);
            assertThat(run(moved, BY_KEY)).isEqualTo("3");
            assertRefused(edit(bed, " 20", " 21"), "t3@c holds rows");

            Path lost = edit(bed, HIGH, "", siteLine(bed, "c"), "", " 20", " 12");
            assertRefused(lost, "lost for good");
            assertThat(Run.of("relayout", lost, lost, "--apply").output(0)).contains("giving up");
            assertThat(run(lost, BY_KEY)).isEqualTo("1");
        }
    }

    @Test
    void listingATableMovesNoRows() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            run(edit(bed, SPLIT, ""), FILL);
            assertThat(run(bed.file(), "create table if not exists t (id int primary key)"))
                    .isEmpty();
            assertRefused(bed.file(), "the rows of table \"t\" lie in table \"t\" at site \"a\"");
        }
    }

    @Test
    void aSiteThatIsDownAndAUserWhoMayNotRecordKeepNoTrueFileShut() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, SPLIT)) {
            bed.at("a", "create role clerk_of_rows login password 'secret'");
            for (String copy : List.of("a t1", "b t2", "c t3")) {
                bed.at(copy.substring(0, 1), """
                        create table %1$s (id int primary key); grant usage on schema public to clerk_of_rows;
                        grant select, insert on %1$s to clerk_of_rows""".formatted(copy.substring(2)));
            }
            Path clerk = edit(bed, "user: postgres", "user: clerk_of_rows");
            assertThat(run(clerk, "insert into t values (1)", BY_KEY)).isEqualTo("1");
            run(bed.file(), "insert into t values (15), (25)");
            assertRefused(edit(bed, "user: postgres", "user: clerk_of_rows", " 10", " 12"), "cannot be recorded");

            String down = "\"jdbc:postgresql://127.0.0.1:" + closedPort() + "/gone\"";
            assertThat(run(
                            edit(bed, quotedUrl(bed, "c"), down, "  c: {url", "  z: {url", "at: c", "at: z"),
                            "select id from t where id = 15"))
                    .isEqualTo("15");
            assertRefused(edit(bed, quotedUrl(bed, "c"), down, " 30", " 24"), "cannot be compared");
            assertRefused(edit(bed, quotedUrl(bed, "a"), down, " 20", " 12"), "t2@b holds rows");
        }
    }

    private static int closedPort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}

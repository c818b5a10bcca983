package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that run and show SQL and the layout. */
class SqlCommandTest {
    private static final String QUERY = "select k, name, price, k > 1 as big from t order by k";
    private static Testbed bed;

    @BeforeAll
    static void fill() throws SQLException {
        bed = Testbed.open(
                Engines.H2,
                "tables: {t: {fragments: {low: {where: 'k < 10', at: [a, c]}, high: {otherwise: true, at: b}}}}");
        bed.run(
                "create table t (k int primary key, name text, price numeric(5, 2))",
                "insert into t values (1, 'caffè, \"solo\"', 1.5), (20, '', null)");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @Test
    void printsEachFormat() {
        assertThat(Run.of("sql", bed.file(), "-e", QUERY).output(0)).isEqualTo("""
                 k  name           price  big
                --  -------------  -----  ---
                 1  caffè, "solo"   1.50  f
                20                        t
                (2 rows)
                """);
        assertThat(Run.of("sql", bed.file(), "-e", QUERY, "--format", "csv").output(0))
                .isEqualTo("k,name,price,big\n1,\"caffè, \"\"solo\"\"\",1.50,f\n20,\"\",,t\n");
        assertThat(Run.of("sql", bed.file(), "-e", QUERY, "--format", "json").output(0))
                .isEqualTo("""
                [
                  {"k": 1, "name": "caffè, \\"solo\\"", "price": 1.50, "big": false},
                  {"k": 20, "name": "", "price": null, "big": true}
                ]
                """);
    }

    @Test
    void keepsControlCharactersFromTheTerminal() {
        assertThat(Run.of("sql", bed.file(), "-e", "select 'a' || chr(27) || chr(10)")
                        .output(0))
                .contains("a\\x1b\\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAScriptAsWindowsSavesIt(String encoding, @TempDir Path directory) throws IOException {
        Path script = Files.write(
                directory.resolve("my script.sql"),
                "\ufeff-- caffè\r\nselect count(*) from t\r\nwhere name like 'caffè%';\r\n".getBytes(encoding));

        assertThat(Run.of("sql", bed.file(), "-f", script, "--format", "csv").output(0))
                .isEqualTo("count\n1\n");
    }

    @Test
    void stopsAtAFailedStatementAndNamesItsLine(@TempDir Path directory) throws IOException, SQLException {
        Path script = Files.writeString(
                directory.resolve("s.sql"), "begin;\ndelete from t;\n\n-- next\nselect nothing from t;\ncommit;\n");

        Run run = Run.of("sql", bed.file(), "-f", script);

        assertThat(run.output(1)).isEqualTo("done\n2 rows changed\n");
        assertThat(run.err()).contains("s.sql:5: error 42703");
        bed.same(QUERY);
    }

    @Test
    void tellsWrongUsageFromFailure() {
        assertThat(Run.of("sql").exit()).isEqualTo(2);
        assertThat(Run.of("nonsense").exit()).isEqualTo(2);
        assertThat(Run.of("transactions", bed.file(), "commit").exit()).isEqualTo(2);
        assertThat(Run.of("sql", "--help").output(0)).contains("--format");
        assertThat(Run.of("sql", "absent.yaml", "-e", "select 1").exit()).isEqualTo(1);
        assertThat(Run.of("sql", bed.file(), "-f", "absent.sql").err()).contains("there is no file absent.sql");
    }

    @Test
    void explainsAtEachLevelWithoutRunning() throws SQLException {
        assertThat(Run.of("explain", bed.file(), "delete from t where k = 20").words(0))
                .containsSubsequence(
                        "Fragmentation level",
                        "Allocation level delete from high t0",
                        "Language level delete from high@b",
                        "Plan Remote transaction: b");
        assertThat(Run.of("explain", bed.file(), "select count(*) from t", "--mermaid")
                        .output(0))
                .startsWith("flowchart BT")
                .contains("n2 --> n1", "Site b", "#34;");
        bed.same(QUERY);
    }

    @Test
    void showsTheLayoutWithItsRows() {
        assertThat(Run.of("layout", bed.file()).output(0))
                .isEqualTo("t\n  low where k < 10: 1 row at a, c\n  high otherwise: 1 row at b\n");
        assertThat(Run.of("layout", bed.file(), "--mermaid").output(0))
                .contains("n1[\"low where k #60; 10<br>1 row\"]", "[(\"c\")]");
    }
}

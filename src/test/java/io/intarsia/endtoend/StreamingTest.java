package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long answers from many fragments, with one connection for each site and next to no memory. */
class StreamingTest {
    private static final int FRAGMENTS = 12;
    private static final int ROWS = 12_000;

    @TempDir
    static Path spillDirectory;

    private static Testbed bed;

    @BeforeAll
    static void open() throws IOException, SQLException {
        StringBuilder yaml = new StringBuilder("queries: {memory: 128kB, spill-directory: '" + spillDirectory + "'}\n");
        yaml.append("tables:\n  tag: {at: b}\n  wanted: {at: c}\n  item:\n    fragments:\n");
        for (int index = 0; index < FRAGMENTS; index++) {
            yaml.append("      item%d: {where: 'id >= %d and id < %d', at: %s}\n"
                    .formatted(
                            index,
                            index * ROWS / FRAGMENTS,
                            (index + 1) * ROWS / FRAGMENTS,
                            Testbed.siteName(index % 3)));
        }
        bed = Testbed.open(Engines.MIXED, yaml.toString());
        Files.writeString(bed.file(), Files.readString(bed.file()).replace(", user:", ", pool-size: 1, user:"));
        bed.run(
                "create table item (id integer primary key, code integer, name text)",
                "create table tag (code integer, name text)",
                "create table wanted (id integer)",
                "insert into item select i, i * 37 % 5003, 'item ' || i * 11 % 997 from generate_series(0, "
                        + (ROWS - 1) + ") i",
                "insert into tag select i, 'tag ' || i % 50 from generate_series(1, 4000) i");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @AfterEach
    void noFileIsLeft() {
        assertThat(spillDirectory).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select * from item",
                "select * from item order by name desc, id",
                "select * from item order by code, id limit 1500 offset 700",
                "select i.id, t.name from item i full join tag t on t.code = i.code",
                "select x.id, y.id from item x join item y on y.id = x.code order by y.name, x.id",
                "select code, count(*), count(distinct name), max(name) from item group by code",
                "select id, rank() over (partition by name order by code), sum(code) over (order by id rows 50 preceding) from item",
                "select code from item except all select code from tag",
                "select id, (select max(t.name) from tag t where t.code = i.code) from item i where id % 7 = 0",
                "select count(*) from item where code not in (select code from tag)"
            })
    void answersAsOneDatabase(String sql) throws SQLException {
        bed.same(sql);
    }

    @Test
    void explainAnalyzeShowsSpillsAndTraffic() throws SQLException {
        String plan = analyze("select i.id, t.name from item i full join tag t on t.code = i.code");
        assertThat(plan).contains("bytes spilled").containsPattern("Site b.*real 4000 rows, \\d+ messages, \\d+ bytes");
    }

    @Test
    void readByKeyAsksOneFragmentOnce() throws SQLException {
        for (int id : new int[] {-1, 0, 999, 1000, ROWS - 1, ROWS}) {
            bed.same("select name from item where id = ?", id);
        }
        assertThat(analyze("select name from item where id = 4321"))
                .contains("Total at b: 1 row received, 1 message")
                .doesNotContain("Total at a", "Total at c");
    }

    @Test
    void closingEarlyFreesTheOnlyConnections() throws SQLException {
        try (Statement statement = bed.connection().createStatement();
                ResultSet rows = statement.executeQuery("select * from item order by name")) {
            assertThat(rows.next()).isTrue();
        }
        assertThat(Answer.of(bed.connect(), "select count(*) from item").value())
                .isEqualTo(String.valueOf(ROWS));
    }

    @Test
    void failureAtOneSiteIsReportedAsItself() throws SQLException {
        for (int id : new int[] {0, 1500, 3500, ROWS - 1}) {
            bed.sameFailure("22012", "select 1 / (id - ?) from item order by code", id);
        }
    }

    @Test
    void joinGivesTheSameRowsWhenASideOutgrowsItsEstimate() throws SQLException {
        String sql = "select w.id, i.name from wanted w join item i on i.code = w.id";
        bed.run("insert into wanted values (1), (2)");
        bed.answer("analyze").orFail();
        bed.same(sql);
        assertThat(analyze(sql)).contains("rows sent").doesNotContain("ran instead");
        bed.run("insert into wanted select generate_series(3, 5000)");
        bed.same(sql);
        assertThat(analyze(sql)).contains("ran instead");
    }

    private static String analyze(String sql) throws SQLException {
        return String.join("\n", bed.answer("explain analyze " + sql).lines());
    }
}

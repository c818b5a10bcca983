package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** EXPLAIN through JDBC: its options, its parameters, and what it does and does not run. */
class ExplainTest extends ParityTestBase {
    @Test
    void showsOnlyTheSitesThatTheArgumentsNeed() throws SQLException {
        List<String> lines = bed.answer("explain (costs off, format text) select name from item where id = ?", 8)
                .orFail()
                .lines();
        assertThat(lines).hasSize(2).first().isEqualTo("Remote request: a");
        assertThat(lines.get(1)).contains("Site a: ", "item_low");
    }

    @Test
    void runsAWriteOnlyWithAnalyze() throws SQLException {
        assertThat(bed.answer("explain delete from item").orFail().lines())
                .first()
                .isEqualTo("Distributed request: a, b, c");
        bed.same("select count(*) from item");
        assertThat(bed.answer("explain analyze delete from item where id = 8")
                        .orFail()
                        .lines())
                .anyMatch(line -> line.startsWith("Total at a"));
        assertThat(bed.answer("select count(*) from item").value()).isEqualTo("2");
    }

    @ParameterizedTest
    @CsvSource({"allocation, item_high", "language, item_high@"})
    void eachLevelGivesSqlWithTheSameRows(String level, String name) throws SQLException {
        String query = "select name from item where id > 8 order by 1";
        String rewritten =
                bed.answer("explain (level " + level + ") " + query).orFail().value();
        assertThat(rewritten).contains(name);
        bed.sameAs(rewritten, query);
    }

    @Test
    void failsAsPostgresDoes() {
        parity.sameSql(
                "explain (speed) select 1",
                "explain (analyze maybe) select 1",
                "explain select * from nowhere",
                "explain");
    }
}

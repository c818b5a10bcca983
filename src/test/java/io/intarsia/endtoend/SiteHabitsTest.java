package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a site's own settings and its driver's habits must not change. */
class SiteHabitsTest {
    /** Enough for pgjdbc to change to binary transfer. */
    private static final int READINGS = 7;

    @Test
    void valuesKeepTheirFormWhateverThePostgresSitePrefers() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            String options = "?options="
                    + URLEncoder.encode(
                            "-c intervalstyle=sql_standard -c extra_float_digits=0 -c bytea_output=escape -c array_nulls=off",
                            StandardCharsets.UTF_8);
            addToUrl(bed, options);
            bed.run(
                    "create table t (span interval, share float8, bytes bytea, tags uuid[])",
                    "insert into t values ('-1 day -2 hours', 0.1::float8 + 0.2::float8, '\\x00ff', '{NULL}')",
                    "select span, share, bytes::text, tags from t");
        }
    }

    @Test
    void valuesStayParametersThoughTheUrlPrefersSimpleQueries() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            addToUrl(bed, "?preferQueryMode=simple");
            bed.run("create table t (k integer)", "insert into t values (1)");

            assertThat(bed.answer("select current_query() from t where k < ?", 4711)
                            .value())
                    .contains("$1")
                    .doesNotContain("4711");
        }
    }

    @Test
    void aRepeatedQueryGivesWhatItGaveAtFirst() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            bed.adopt(
                    "a",
                    "create table t (spot point, frame box, noon timetz, ids oid[], shifted integer[])",
                    "insert into t values ('(1,2)', '((0,0),(1,1))', '12:00+05', '{1,2}', '[0:1]={1,2}')");
            for (int reading = 0; reading < READINGS; reading++) {
                bed.same("select spot, frame, noon, ids from t");
                assertThat(bed.answer("select shifted from t").state()).isEqualTo("0A000");
            }
        }
    }

    @Test
    void infinityIsFoundInAnH2ColumnThatRounds() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.run(
                    "create table t (k integer, local timestamp(3), zoned timestamptz(0))",
                    "insert into t values (1, 'infinity', 'infinity'), (2, '-infinity', '-infinity')",
                    "select * from t where local = 'infinity' and zoned = 'infinity' and local::date = 'infinity'",
                    "select * from t where local = '-infinity' and zoned = '-infinity'",
                    "select * from t where local > 'infinity' or zoned > 'infinity'");
        }
    }

    @Test
    void caseCountsInAColumnThatIsOlderThanH2sIgnoringIt() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.adopt("a", "create table t (k integer, name varchar(5))", "insert into t values (1, 'a'), (2, 'A')");
            bed.at("a", "set ignorecase true");
            bed.run("select k from t where name = 'A'", "delete from t where name in ('a', 'b')");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aColumnTakesTheDefaultOfItsDomain(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, 1, "")) {
            bed.adopt(
                    "a",
                    "create domain stock as integer default 5",
                    "create domain spare as stock",
                    "create table t (k integer, plain stock, nested spare, own stock default 6)");
            bed.run("insert into t (k) values (1)", "select * from t");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"MSSQLServer", "Derby", "Oracle"})
    void nullsAreDistinctAndListsAreSearchedInAnyModeOfH2(String mode) throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            addToUrl(bed, ";MODE=" + mode);
            bed.run(
                    "create table t (k integer primary key, a integer unique, b integer, c numeric unique)",
                    "create unique index on t (a, b)",
                    "insert into t (k, b) values (1, 7), (2, 7)",
                    "select k from t where k in (1, 5000000000)");
            bed.sameFailure("23505", "update t set a = 1");
        }
    }

    @Test
    void h2DoesNotRepeatWhatASnapshotSaw() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.run("create table t (k integer)", "insert into t values (1)");
            Connection reader = bed.connect();
            reader.setAutoCommit(false);
            reader.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            Answer.of(reader, "select count(*) from t").orFail();
            bed.at("a", "update t set k = 2");
            assertThat(Answer.of(reader, "select k from t").value()).isEqualTo("1");
            reader.rollback();
            assertThat(Answer.of(reader, "select k from t").value()).isEqualTo("2");
        }
    }

    private static void addToUrl(Testbed bed, String options) throws IOException {
        Files.writeString(
                bed.file(), Files.readString(bed.file()).replace(bed.siteUrl("a"), bed.siteUrl("a") + options));
    }
}

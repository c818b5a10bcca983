package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys at H2 whose stored values are not those that are read. */
class RoundedColumnsTest {
    private static final String SPLIT =
            "tables: {t: {fragments: {t1: {where: n < 100, at: a}, t2: {otherwise: true, at: b}}}}";

    @ParameterizedTest
    @CsvSource({
        "timestamp(%d), 2024-05-01 10:00:00.123456789, 2024-05-01 10:00:01.000000001",
        "timestamp(%d) with time zone, 2024-05-01 10:00:00.999999999+02:00, 2024-05-01 10:00:03.123456111Z",
        "time(%d), 00:00:00.000000100, 10:00:00.123456789"
    })
    void aKeyWithNanosecondsIsItsRoundedValue(String type, String first, String second) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 2, SPLIT)) {
            String create = "create table %s (k " + type + " primary key, n int not null)";
            String insert = "insert into %s values ('" + first + "', 1), ('" + second + "', 2)";
            Servers.execute(bed.siteUrl("a"), create.formatted("t1", 9), insert.formatted("t1"));
            Servers.execute(bed.siteUrl("b"), create.formatted("t2", 9));
            Servers.execute(bed.referenceUrl(), create.formatted("t", 6), insert.formatted("t"));

            bed.sameFailure("23505", "insert into t select k, 3 from t");
            bed.sameFailure("23505", "insert into t select k, 300 from t");
            bed.sameFailure("23505", "insert into t values ('" + first + "', 3)");
            bed.sameFailure("23505", "update t set k = '" + first + "' where n = 2");
            bed.run(
                    "insert into t select k, 5 from t on conflict do nothing",
                    "insert into t select k, 5 from t on conflict (k) do update set n = t.n + 10",
                    "update t set n = n + length(md5(k::text))",
                    "select * from t order by k for update",
                    "update t set n = 200 where n = 43",
                    "delete from t where md5(k::text) <> '' and n < 100 returning k",
                    "select * from t");
        }
    }

    @Test
    void rowsWhoseKeysDifferOnlyInNanosecondsAreNotMistakenForEachOther() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.at("a", "create table t (k timestamp(9) primary key, n int)");
            bed.at("a", "insert into t values ('2024-05-01 10:00:00.0000001', 1), ('2024-05-01 10:00:00.0000002', 2)");
            for (String write : new String[] {"update t set n = 0", "delete from t"}) {
                Answer refused = bed.answer(write + " where n = 1 and md5(k::text) <> ''");
                assertThat(refused.state()).isEqualTo("0A000");
                assertThat(refused.failure().getMessage()).contains("nanoseconds");
            }
            assertThat(bed.answer("select n from t order by n").lines()).containsExactly("1", "2");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "integer array                | array[1, 2]",
                "interval day to second(9)    | interval '1 02:03:04.123456789' day to second",
                "time(9) with time zone       | '10:00:00.123456789+02:00'",
                "decfloat                     | 1.50e40",
                "binary(4)                    | X'01'"
            })
    void aRowIsFoundByAKeyOfH2sOwnType(String type, String value) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.at("a", "create table t (k " + type + " primary key, n int)");
            bed.at("a", "insert into t values (" + value + ", 1)");
            assertThat(bed.answer("update t set n = length(md5(k::text)) returning n")
                            .value())
                    .isEqualTo("32");
            assertThat(bed.answer("delete from t where md5(k::text) <> '' returning n")
                            .value())
                    .isEqualTo("32");
            assertThat(bed.at("a", "select count(*) from t").value()).isEqualTo("0");
        }
    }
}

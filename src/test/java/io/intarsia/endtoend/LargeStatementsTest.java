package io.intarsia.endtoend;

import java.sql.SQLException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Statements and layouts on which a planner that grows exponentially or quadratically would never finish. */
class LargeStatementsTest {
    private static final String SPLIT = """
            tables:
              t:
                fragments:
                  t_low: {where: "k < 10", at: a}
                  t_middle: {where: "k >= 10 and k < 20", at: b}
                  t_high: {otherwise: true, at: c}
            """;

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MIXED"})
    void longAndWideStatements(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, SPLIT)) {
            bed.run(
                    "create table t (k int primary key, v int)",
                    "insert into t select n, (n * 7) % 30 from generate_series(0, 29) n",
                    "analyze");

            bed.same("select k from t where " + joined(30, " and ", n -> "(k <> " + n + " or v > " + n + ")"));
            bed.same("select k from t where k in (" + joined(100_000, ", ", n -> String.valueOf(3 * n)) + ")");
            String tables = joined(64, ", ", n -> "t t" + n);
            // The reference would take far longer to plan these joins than the rest of the tests take.
            bed.sameAs(
                    "select t0.k, t63.v from " + tables + " where "
                            + joined(63, " and ", n -> "t" + n + ".k = t" + (n + 1) + ".k") + " and t0.k in (3, 23)",
                    "select k, v from t where k in (3, 23)");
            // Multiplying by 7 four times gives the same remainder of 30.
            bed.sameAs(
                    "select t0.k, t63.v from " + tables + " where "
                            + joined(63, " and ", n -> "t" + n + ".v = t" + (n + 1) + ".k"),
                    "select k, k as v from t");
            bed.same("select k from t t0 where "
                    + joined(20, "", n -> "v >= (select min(v) from t t" + (n + 1) + " where k = t" + n + ".v and ")
                    + "true" + ")".repeat(20));
            bed.same("select v from " + "(select (v + v) % 7 as v from ".repeat(40) + "t" + " offset 0) s".repeat(40)
                    + " where v > 2");
        }
    }

    @Test
    void aThousandFragments() throws SQLException {
        String fragments = joined(
                1000,
                "",
                n -> "      t%d: {where: \"k >= %d and k < %d\", at: %s}\n"
                        .formatted(n, 10 * n, 10 * n + 10, Testbed.siteName(n % 3)));
        try (Testbed bed = Testbed.open(Engines.H2, "tables:\n  t:\n    fragments:\n" + fragments)) {
            bed.run(
                    "create table t (k int primary key, v int)",
                    "insert into t select n * 17, n from generate_series(0, 500) n");

            bed.same("select v from t where k = ?", 17 * 300);
            bed.same("select count(*), sum(v) from t");
            bed.same("select k from t order by v desc limit 3");
            bed.same("select count(*) from t x join t y on x.k = y.k where y.v < 100");
            bed.same("select count(*) from t x join t y on x.v = y.k");
            bed.same("update t set v = 0 where k = ?", 17 * 300);
        }
    }

    private static String joined(int count, String separator, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }
}

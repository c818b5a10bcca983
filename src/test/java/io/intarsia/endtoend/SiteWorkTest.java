package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the sites are asked to do, and when: at once, in batches, no further than needed, and not after a cancel. */
class SiteWorkTest {
    private static final String YAML = """
            tables:
              item:
                fragments:
                  item_low: {where: "id < 1000", at: a}
                  item_high: {otherwise: true, at: c}
              far: {at: b}
            """;
    private static final String SLEEPERS =
            "select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";

    private static Testbed bed;

    @BeforeAll
    static void open() throws SQLException {
        bed = Testbed.open(Engines.MIXED, YAML);
        for (String url : List.of(bed.siteUrl("a"), bed.siteUrl("c"), bed.referenceUrl())) {
            Servers.execute(
                    url,
                    "create function tenth(n integer) returns integer immutable language plpgsql as 'begin return 10 / n; end'",
                    "create function describe(a integer[], t text) returns text immutable language plpgsql"
                            + " as 'begin return concat(a, t); end'",
                    "create function nap() returns integer stable language plpgsql as 'begin perform pg_sleep(600); return 1; end'",
                    "create table visit (n integer)",
                    "create function visit(n integer) returns integer language sql as 'insert into visit values (n) returning n'");
        }
        bed.run(
                "create table item (id integer primary key)",
                "create table far (n integer, t text)",
                "insert into item values (1), (1001)",
                "insert into far select nullif(i, 7), 'it''s, \"' || i from generate_series(0, 2499) i");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @Test
    void sitesAreAskedAtOnceAndACancelStopsThemAll() throws Exception {
        try (Statement statement = bed.connection().createStatement()) {
            CompletableFuture<String> outcome =
                    CompletableFuture.supplyAsync(() -> state(statement, "select id + nap() * id from item"));
            awaitSleepers("1");
            statement.cancel();
            assertThat(outcome.get(1, TimeUnit.MINUTES)).isEqualTo("57014");
        }
        awaitSleepers("0");
        bed.same("select * from item");
    }

    @Test
    void failureAtOneSiteStopsTheOthers() throws Exception {
        for (int id : new int[] {1, 1001}) {
            assertThat(bed.answer("select case when id = ? then tenth(id - id) else nap() end from item", id)
                            .state())
                    .isEqualTo("22012");
            awaitSleepers("0");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select id + nap() * id from item",
                "with recursive r(n) as (select 1::bigint union all select n + 1 from r) select count(*) + max(id) from r, item",
                "select count(*) from far x, far y, far z, far w where x.n + y.n + z.n + w.n < 0"
            })
    void timeoutStopsTheSitesAndTheDriver(String sql) throws Exception {
        try (Statement statement = bed.connection().createStatement()) {
            statement.execute("set statement_timeout = 200");
            assertThat(state(statement, sql)).isEqualTo("57014");
            statement.execute("reset statement_timeout");
        }
        awaitSleepers("0");
        bed.same("select count(*) from far");
    }

    @Test
    void firstRowsArriveBeforeTheSiteHasMadeTheLast() throws SQLException {
        Servers.execute(bed.siteUrl("a"), "create view endless as select generate_series(1, 1e15::bigint) as n");
        try (Statement statement = bed.connection().createStatement();
                ResultSet rows = statement.executeQuery("select n from endless")) {
            for (long expected = 1; expected <= 20_000; expected++) {
                assertThat(rows.next() ? rows.getLong(1) : 0).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select n, describe(array[n, null], t) from far",
                "select n from far where describe(null, t) like '%5'",
                "select max(describe(array[n], t)) from far",
                "select n, lag(describe(array[n], t)) over (order by n) from far",
                "select n, v from far full join (values ('{1}')) v(v) on describe(array[n], '') = v"
            })
    void siteFunctionTakesManyRowsInEachMessage(String sql) throws SQLException {
        bed.same(sql);
        assertThat(bed.answer("explain analyze " + sql).lines())
                .anyMatch(line -> line.contains("Total at a: 2500 rows received, 3 messages"));
    }

    @Test
    void siteFunctionIsCalledOnlyForTheRowsThatReachIt() throws SQLException {
        bed.run(
                "select case when n = 0 then -1 when tenth(n) = 0 then 0 else tenth(tenth(n)) end from far",
                "select n from far where n = 0 or tenth(n) > 1",
                "select coalesce(nullif(n, 5), tenth(n)) from far",
                "select sum(tenth(n)) filter (where n <> 0) from far");
        bed.sameFailure("22012", "select tenth(n) from far");
    }

    @Test
    void volatileSiteFunctionIsNotCalledBeyondALimit() throws SQLException {
        bed.same("select visit(n) from far order by n limit 3");
        bed.same("select n from visit");
        assertThat(bed.answer("select visit(-id) from item limit 1").lines()).hasSize(1);
        String visits = "select count(*) from visit where n < 0";
        assertThat(List.of(bed.at("a", visits).value(), bed.at("c", visits).value()))
                .containsExactlyInAnyOrder("0", "1");
    }

    @Test
    void siteFunctionIsRefusedByNameWithoutAPostgresSite() throws SQLException {
        try (Testbed h2 = Testbed.open(Engines.H2, 1, "")) {
            assertThat(h2.answer("select to_tsvector('a cat')").failure().getMessage())
                    .contains("to_tsvector");
        }
    }

    private static String state(Statement statement, String sql) {
        try {
            return Answer.of(statement.executeQuery(sql)).state();
        } catch (SQLException failure) {
            return failure.getSQLState();
        }
    }

    private static void awaitSleepers(String count) throws SQLException, InterruptedException {
        for (String site : List.of("a", "c")) {
            for (int attempt = 0; !bed.at(site, SLEEPERS).value().equals(count); attempt++) {
                assertThat(attempt)
                        .as("attempts to see %s sleeping at %s", count, site)
                        .isLessThan(1_000);
                Thread.sleep(20);
            }
        }
    }
}

package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.federation.catalog.Catalog;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** DDL that is run directly at the sites while the federation is open and its plans are warm. */
class DirectChangesTest {
    private static final String SPLIT = """
            tables:
              t:
                fragments:
                  t1: {where: "k < 100", at: a, table: t}
                  t2: {otherwise: true, at: b, table: t}
              other: {at: [a, b]}
            """;

    /** More runs than pgjdbc needs before it has the server keep a plan. */
    private static final int WARM = 7;

    private static Testbed open(Engines engines) throws SQLException {
        Testbed bed = Testbed.open(engines, 2, SPLIT);
        directly(bed, "create table t (k int primary key, x numeric(10, 2), s varchar(3), n int default 1)");
        directly(bed, "create table other (k int primary key)");
        bed.run("insert into t values (1, 1, 'a', 1), (101, 1, 'a', 1)");
        return bed;
    }

    private static void directly(Testbed bed, String sql) throws SQLException {
        bed.at("a", sql);
        bed.at("b", sql);
        Answer.of(bed.reference(), sql).orFail();
    }

    private static void widen(Testbed bed, int scale) throws SQLException {
        directly(bed, "alter table t alter column x set data type numeric(30, " + scale + ")");
    }

    private static BigDecimal withDigits(int scale) {
        return new BigDecimal("7." + "123456789".repeat(3).substring(0, scale));
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void noWriteIsRoundedToTheFormerScale(Engines engines) throws SQLException {
        List<String> writes = List.of(
                "insert into t (k, x) values (2, ?)",
                "insert into t (k, x) values (3, 0), (103, ?)",
                "insert into t (k, x) select 4, ? from t where k = 101",
                "insert into t (k, x) values (1, ?) on conflict (k) do update set x = excluded.x",
                "update t set x = ? where k = 101",
                "update t set x = x + ? where k = 101 returning x",
                "update t set x = ?",
                "update t set k = 102, x = ? where k = 2",
                "merge into t using (select 1 as k) u on t.k = u.k when matched then update set x = ?");
        try (Testbed bed = open(engines)) {
            int scale = 2;
            for (String write : writes) {
                bed.run("begin");
                bed.same(write, withDigits(scale));
                bed.run("rollback");
                widen(bed, ++scale);
                bed.same(write, withDigits(scale));
                bed.same("select * from t order by k");
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aReadShowsTheNewTypeAndAllDigits(Engines engines) throws SQLException {
        try (Testbed bed = open(engines)) {
            int scale = 2;
            for (String read :
                    List.of("select x from t where k = 1", "select * from t", "select sum(x), max(x) from t")) {
                for (int run = 0; run < WARM; run++) {
                    bed.same(read);
                }
                widen(bed, ++scale);
                directly(bed, "update t set x = " + withDigits(scale));
                bed.same(read);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void statementsThatWerePreparedBeforeGoOn(Engines engines) throws SQLException {
        try (Testbed bed = open(engines);
                PreparedStatement insert = bed.connection().prepareStatement("insert into t (k, x) values (?, ?)");
                PreparedStatement read = bed.connection().prepareStatement("select x from t where k = ?")) {
            int key = 1;
            for (int scale = 2; scale < 5; scale++) {
                widen(bed, scale);
                for (int run = 0; run < WARM; run++) {
                    for (int row : List.of(++key, key + 100)) {
                        insert.setInt(1, row);
                        insert.setBigDecimal(2, withDigits(scale));
                        insert.addBatch();
                    }
                    assertThat(insert.executeBatch()).containsExactly(1, 1);
                    read.setInt(1, key - run);
                    try (ResultSet row = read.executeQuery()) {
                        assertThat(row.next()).isTrue();
                        assertThat(row.getBigDecimal(1)).isEqualTo(withDigits(scale));
                        assertThat(row.getMetaData().getScale(1)).isEqualTo(scale);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void nothingIsRefusedOrAssumedByAFormerDefinition(Engines engines) throws SQLException {
        try (Testbed bed = open(engines)) {
            bed.sameFailure("22001", "insert into t (k, s) values (2, 'longer')");
            directly(bed, "alter table t alter column s set data type varchar(9)");
            bed.run("insert into t (k, s) values (2, 'longer')");
            directly(bed, "alter table t alter column n set data type bigint");
            bed.run("update t set n = 5000000000 where k = 2", "insert into t (k) values (3)");
            directly(bed, "alter table t alter column n set default 42");
            bed.run("insert into t (k) values (4)", "select * from t");
            directly(bed, "alter table t add column added int default 5");
            bed.run("select * from t", "select * from t where k = 1");
            directly(bed, "alter table t drop column x");
            bed.run("select * from t where k = 1", "insert into t (k) values (5)");
            directly(bed, "alter table t alter column n set not null");
            bed.sameFailure("23502", "insert into t (k, n) values (6, null)");
            directly(bed, "alter table t alter column n drop not null");
            bed.run("insert into t (k, n) values (6, null)", "update t set s = k");
            directly(bed, "alter table t add constraint once unique (s)");
            bed.sameFailure("23505", "insert into t (k, s) values (7, '101')");
            directly(bed, "alter table t drop constraint once");
            bed.run("insert into t (k, s) values (7, '101')", "select * from t");
            directly(bed, "drop table t");
            directly(bed, "create table t (k int primary key, s numeric(5, 3), n varchar(4) default 'new')");
            bed.run("insert into t (k, s) values (7, '1.125')", "select * from t");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aTransactionGoesOnWithItsEarlierWork(Engines engines) throws SQLException {
        try (Testbed bed = open(engines)) {
            widen(bed, 3);
            bed.run("begin isolation level repeatable read", "insert into t (k, x) values (2, 7.123)", "commit");
            bed.run("begin", "insert into other values (1)");
            widen(bed, 4);
            bed.run("insert into t (k, x) values (3, 7.1234)", "select * from t", "commit");
            bed.run("begin", "insert into other values (3)");
            directly(bed, "alter table t alter column s set data type varchar(9)");
            bed.run("insert into t (k, s) values (4, 'longer')", "commit");
            widen(bed, 5);
            bed.run("begin", "insert into other values (2)", "update t set x = 7.12345 where k = 101", "commit");
            bed.run("select * from t", "select * from other");
        }
    }

    /** With no pause after the change, only the guard that every request carries stands in the way. */
    @Test
    void aChangeInTheMidstOfARequestIsNoticedToo() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, "tables: {t: {at: b}}")) {
            bed.at("b", "create table t (k int primary key, x numeric(10, 2))");
            bed.run("create table other (k int)");
            bed.answer("insert into t values (1, 1)").orFail();
            for (String earlier : List.of("", "insert into other values (1);")) {
                int scale = earlier.isEmpty() ? 3 : 4;
                try (Connection direct = Servers.connect(bed.siteUrl("b"))) {
                    direct.setAutoCommit(false);
                    Answer.of(direct, "alter table t alter x type numeric(10, " + scale + ")")
                            .orFail();
                    String update = earlier + "update t set x = " + withDigits(scale);
                    Connection connection = bed.connection();
                    CompletableFuture<Answer> waiting =
                            CompletableFuture.supplyAsync(() -> Answer.of(connection, update));
                    while (!waiting.isDone()
                            && bed.at("b", "select from pg_locks where not granted and relation = 't'::regclass")
                                    .rows()
                                    .isEmpty()) {
                        LockSupport.parkNanos(10_000_000);
                    }
                    direct.commit();
                    assertThat(
                                    waiting.join().succeeded()
                                            ? "done"
                                            : waiting.join().state())
                            .isEqualTo(earlier.isEmpty() ? "done" : "40001");
                }
            }
            assertThat(bed.answer("select x from t").value()).isEqualTo("7.1230");
            bed.same("select * from other");
        }
    }

    @Test
    void aRepeatedStatementLeavesNoGapInASequence() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, SPLIT)) {
            bed.run("create table t (k serial primary key, x numeric(10, 2))", "insert into t (x) values (1)");
            widen(bed, 4);
            bed.run("insert into t (x) values (7.1234) returning k, x");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aProcessThatWasIdleKnowsOfAChangeBeforeItAsksAnyTable(Engines engines)
            throws SQLException, InterruptedException {
        String columns = "select column_name::text from information_schema.columns where table_name = 't'";
        try (Testbed bed = open(engines)) {
            bed.same(columns);
            directly(bed, "alter table t add column added int");
            Thread.sleep(Catalog.LEASE.toMillis());
            bed.same(columns);
        }
    }

    @Test
    void theGuardsNeedNoRightsAndSuitEveryTypeAndRule() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            bed.at("a", """
                    create schema hidden; create type hidden.mood as enum ('ok'); create domain "odd?" as numeric(4, 1);
                    create table t (k int, m hidden.mood, d "odd?", j json, c char, b bpchar, a numeric(3, 1)[],
                                    i interval day to second(2), "it's ?" text collate "C");
                    create table log (k int); create table ruled (k int);
                    create rule logged as on insert to ruled do also insert into log values (new.k);
                    create role only_inserts login password 'secret'; grant insert on t, ruled to only_inserts;
                    grant usage on schema public to only_inserts""");
            Path file = Files.writeString(
                    bed.file().resolveSibling("inserter.yaml"),
                    "version: 1\nname: inserter\nsites: {a: {url: \"" + bed.siteUrl("a") + "\"}}");
            try (Connection connection =
                            DriverManager.getConnection("jdbc:intarsia:" + file, "only_inserts", "secret");
                    Statement statement = connection.createStatement()) {
                assertThat(statement.executeUpdate("insert into t (k, m, d, j) values (1, 'ok', 2.5, '{}')"))
                        .isEqualTo(1);
                assertThat(statement.executeUpdate("insert into ruled values (1)"))
                        .isEqualTo(1);
            }
            assertThat(bed.answer("select * from t").orFail().rows()).hasSize(1);
        }
    }
}

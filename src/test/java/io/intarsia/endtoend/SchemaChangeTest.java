package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.session.Federations;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.syntax.SchemaTableName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What DDL leaves at the sites, and what other sessions and federations see of it. */
class SchemaChangeTest {
    private static final String SPLIT = """
            tables:
              t:
                fragments:
                  t1: {where: "k < 10", at: a}
                  t2: {otherwise: true, at: b}
            """;
    private static final String COLUMNS_AT_H2 =
            "select listagg(column_name, ' ') within group (order by ordinal_position) from information_schema.columns where table_name = 'T2'";
    private static final String COLUMNS =
            "select string_agg(column_name, ' ' order by ordinal_position) from information_schema.columns where table_name = 't'";

    @Test
    void aPlainTableAtPostgresSitesNeedsNoNote() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, SPLIT + "  code: {at: [a, b]}\n")) {
            bed.run(
                    "create table code (c text primary key)",
                    "create table t (k integer primary key, c text default 'x' references code, v integer constraint low check (v < 5))",
                    "create index by_value on t (v desc)");
            assertThat(bed.at("a", "select count(definition) from intarsia_catalog where kind <> 'RETIRED'")
                            .value())
                    .isEqualTo("0");
            assertThat(bed.at(
                                    "b",
                                    "select string_agg(conname, ' ' order by conname) from pg_constraint where conrelid = 't2'::regclass and contype <> 'n'")
                            .value())
                    .isEqualTo("low_t2 t2_c_fkey t2_pkey");
            bed.sameFailure("23503", "insert into t (k) values (11)");
            bed.run("alter table t drop constraint low", "drop index by_value");
        }
    }

    @Test
    void othersSeeAChangeOnlyOnceItIsCommitted() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, SPLIT)) {
            bed.run(
                    "create table t (k integer primary key, v integer check (v > 0))",
                    "insert into t values (1, 1), (11, 2)");
            Path elsewhere = Files.createDirectory(bed.file().resolveSibling("elsewhere"));
            String secondFederation = "jdbc:intarsia:" + Files.copy(bed.file(), elsewhere.resolve("testbed.yaml"));
            bed.run("begin", "alter table t add w integer default 7, drop v");
            assertThat(bed.answer(COLUMNS).value()).isEqualTo("k w");
            assertThat(Answer.of(bed.connect(), COLUMNS).value()).isEqualTo("k v");
            try (Connection other = DriverManager.getConnection(secondFederation)) {
                assertThat(Answer.of(other, "select v from t where k = 11").value())
                        .isEqualTo("2");
                bed.run("commit");
                assertThat(Answer.of(other, "select sum(w) from t").value()).isEqualTo("14");
                assertThat(Answer.of(other, "select v from t where k = 11").state())
                        .isEqualTo("42703");
            }
            assertThat(bed.at("b", COLUMNS_AT_H2).value()).isEqualTo("K W");
        }
    }

    @Test
    void aChangeByAnotherProcessIsNoticedWithinTheLease() throws SQLException, InterruptedException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            bed.run("create view answer as select 1 as n", "select n from answer");
            bed.at(
                    "a",
                    "update intarsia_catalog set revision = revision + 1, definition = replace(definition, 'select 1', 'select 2')");
            Thread.sleep(Catalog.LEASE.toMillis());
            assertThat(bed.answer("select n from answer").value()).isEqualTo("2");
        }
    }

    @Test
    void ddlNeverCommitsPendingWritesAtH2() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 2, SPLIT)) {
            bed.run(
                    "create table t (k integer primary key)",
                    "begin",
                    "insert into t values (11)",
                    "create table u (k integer)");
            assertThat(bed.answer("alter table t add v integer").failure().getMessage())
                    .contains("\"t2\" at site \"b\"", "commit them first");
            bed.run("rollback", "select * from t");
            assertThat(bed.at("a", "select count(*) from information_schema.tables where table_name = 'U'")
                            .value())
                    .isEqualTo("0");
        }
    }

    @Test
    void aSiteThatRefusesUndoesTheOthers() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 2, SPLIT)) {
            bed.run("create table t (k integer primary key)");
            bed.at("a", "create table squatter (k integer constraint t1_k_key unique)");
            assertThat(bed.answer("alter table t add v integer, add constraint t_k_key unique (v)")
                            .failure()
                            .getMessage())
                    .contains("already exists");
            assertThat(bed.at("b", COLUMNS_AT_H2).value()).isEqualTo("K");
            bed.run("alter table t add v integer unique");
        }
    }

    /** The sites are put into the state in which they were while the first transaction was open, as a crash would leave them. */
    @Test
    void aChangeCutShortByACrashCanBeRepeated() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, SPLIT)) {
            bed.run(
                    "create table t (k integer primary key)",
                    "insert into t values (1), (11)",
                    "begin",
                    "alter table t add v text default 'lost'");
            bed.at("a", "create table crashed as table intarsia_catalog");
            bed.run("rollback");
            bed.at("a", "insert into intarsia_catalog select * from crashed where kind = 'UNSETTLED'");
            bed.at("b", "alter table t2 add v varchar default 'lost'");
            bed.sameFailure("42703", "select v from t");
            bed.run("select * from t", "alter table t add v integer default 3", "select * from t");
            assertThat(bed.at("a", "select count(*) from intarsia_catalog where kind = 'UNSETTLED'")
                            .value())
                    .isEqualTo("0");
        }
    }

    @Test
    void aTableWithMissingCopiesIsCompletedOnlyIfItIsEmpty() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, SPLIT)) {
            bed.at("b", "create table t2 (k integer primary key)");
            bed.at("b", "insert into t2 values (11)");
            assertThat(bed.answer("select * from t").failure().getMessage()).contains("no table \"t1\" at site \"a\"");
            assertThat(bed.answer("create table t (k integer primary key, v date)")
                            .state())
                    .isEqualTo("42P07");
            bed.at("b", "delete from t2");
            assertThat(bed.answer("create table t (k integer primary key, v inet)")
                            .failure()
                            .getMessage())
                    .contains("type inet at the H2 site \"b\"");
            bed.run("create table t (k integer primary key, v date)");
            assertThat(bed.at("b", COLUMNS_AT_H2).value()).isEqualTo("K V");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MIXED", "H2"})
    void sessionsThatRaceToCreateATableTakeTurns(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, 2, SPLIT)) {
            List<Connection> sessions = List.of(bed.connect(), bed.connect(), bed.connect());
            List<CompletableFuture<Answer>> answers = sessions.stream()
                    .map(session -> CompletableFuture.supplyAsync(
                            () -> Answer.of(session, "create table t (k serial primary key)"), SiteThreads::start))
                    .toList();
            assertThat(answers.stream().map(answer -> answer.join().state()))
                    .containsExactlyInAnyOrder("00000", "42P07", "42P07");
            assertThat(bed.answer("insert into t default values returning k").value())
                    .isEqualTo("1");
        }
    }

    @Test
    void analyzeRefreshesTheStatistics() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, SPLIT);
                Federations.Lease lease = Federations.lease(bed.file().toString(), Map.of())) {
            bed.run(
                    "create table t (k integer primary key, v text)",
                    "select * from t a join t b on a.v = b.v",
                    "insert into t select k, 'v' || k % 2 * (k % 2) from generate_series(-990, 509) k",
                    "analyze t");
            SchemaSnapshot schema = lease.federation().catalog().current();
            Table table = schema.table(SchemaTableName.inPublic("t")).orElseThrow();
            assertThat(table.fragments().stream().map(schema.statistics()::rows))
                    .containsExactly(1000.0, 500.0);
            Fragment atPostgres = table.fragments().get(0);
            assertThat(schema.statistics()
                            .distribution(atPostgres, table.columns().get(0))
                            .orElseThrow()
                            .bounds())
                    .startsWith(-990L)
                    .endsWith(9L);
            assertThat(schema.statistics()
                            .distribution(atPostgres, table.columns().get(1))
                            .orElseThrow()
                            .common())
                    .isEqualTo(Map.of("v0", 0.5, "v1", 0.5));
            assertThat(schema.statistics()
                            .distribution(
                                    table.fragments().get(1), table.columns().get(0))
                            .orElseThrow()
                            .distinctValues())
                    .isEqualTo(500.0);
        }
    }
}

package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.intarsia.testing.Servers;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** What sites of other versions than 17 bring. The profiles {@code oldest} and {@code newest} run those. */
class VersionsTest {
    private static final String SPLIT = """
            tables:
              t: {fragments: {t1: {where: "id < 10", at: a}, t2: {otherwise: true, at: b}}}
            """;

    @Test
    void aRestrictedDeleteFailsAlikeAtEveryVersion() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            bed.run(
                    "create table parent (id int primary key)",
                    "create table child (parent int references parent on delete restrict)",
                    "insert into parent values (1)",
                    "insert into child values (1)");
            bed.sameFailure("23503", "delete from parent");
        }
    }

    @Test
    void aNegativeScaleRoundsAlikeAtBothEngines() throws SQLException {
        assumeTrue(Servers.postgresVersion() >= 15);
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, "tables: {t: {at: [a, b]}}")) {
            bed.run("create table t (n numeric(2, -1))", "insert into t values (125)", "select n from t");
            bed.sameAs("select n from t@b", "select n from t");
        }
    }

    @Test
    void constraintsThatAreNotEnforcedBindNobody() throws SQLException {
        try (Testbed bed = adoptAt18("""
                create table parent (id int primary key);
                create table %s (id int primary key, n int check (n > 0) not enforced,
                                 parent int references parent on delete cascade not enforced)""")) {
            bed.answer("insert into parent values (1)").orFail();
            bed.answer("insert into t values (1, -1, 1), (11, -2, 1), (12, 3, 7)")
                    .orFail();
            bed.answer("delete from parent").orFail();
            assertThat(bed.answer("select id from t where n < 0 order by id").lines())
                    .containsExactly("1", "11");
        }
    }

    @Test
    void nullsFromBeforeAnInvalidNotNullAreFound() throws SQLException {
        try (Testbed bed = adoptAt18("create table %s (id int primary key, n int)")) {
            bed.at("a", "insert into t1 values (1, null), (2, 2)");
            bed.at("a", "alter table t1 add not null n not valid");
            bed.at("b", "alter table t2 add not null n not valid");
            assertThat(bed.answer("select count(n), count(*) filter (where n is null) from t")
                            .lines())
                    .containsExactly("1|1");
            assertThat(bed.answer("select 5 where 5 not in (select n from t)").lines())
                    .isEmpty();
            assertThat(bed.answer("insert into t values (11, null)").state()).isEqualTo("23502");
        }
    }

    @Test
    void aVirtualColumnFollowsItsRow() throws SQLException {
        try (Testbed bed = adoptAt18(
                "create table %s (id int primary key, n int, twice int generated always as (2 * n) virtual)")) {
            assertThat(bed.answer("insert into t values (1, 1) returning twice").value())
                    .isEqualTo("2");
            assertThat(bed.answer("update t set id = 11, n = 4 returning twice").value())
                    .isEqualTo("8");
            assertThat(bed.answer("select id from t where twice = 8").value()).isEqualTo("11");
            assertThat(bed.answer("update t set twice = 1").state()).isEqualTo("428C9");
        }
    }

    /** Runs the DDL at both sites, each with its fragment's name. */
    private static Testbed adoptAt18(String ddl) throws SQLException {
        assumeTrue(Servers.postgresVersion() >= 18);
        Testbed bed = Testbed.open(Engines.POSTGRES, 2, SPLIT);
        Servers.execute(bed.siteUrl("a"), ddl.formatted("t1"));
        Servers.execute(bed.siteUrl("b"), ddl.formatted("t2"));
        return bed;
    }
}
